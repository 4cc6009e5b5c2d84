import type { CommentStyle } from '../../tree/written.js'

export const HCL_COMMENTS: CommentStyle = { pattern: String.raw`(?:#|//)[^\r\n]*|/\*[^]*?\*/`, lineMarks: ['#', '//'] }
