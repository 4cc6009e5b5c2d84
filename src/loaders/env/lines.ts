export const COMMENT_LINE = /^\s*#/
