/** Files that become data only when Helm, Jinja or ERB has rendered them. */
import { InputError } from '../../support/errors.js'

/** `${{ … }}` is the syntax of GitHub's workflows, which are data as they stand. */
const OPENER = /(?<!\$)\{\{|[{<]%/
const TAG = /(?<!\$)\{\{-?\s*[^\s"'{}]|\{%.*%\}|<%.*%>/
/** A line that starts with a statement, such as `{{- if`. A parser may stumble over it only some lines later. */
const STATEMENT = /^[ \t]*(?:\{\{-?\s*(?:if|range|with|end|define|include|template|\/\*|[#/$])|\{%|<%)/m
const QUOTED_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?:^|\s)#.*/g

/** The reader's own verdict that its input is a template. */
export class TemplateError extends InputError {}

export function mayBeTemplate(text: string): boolean {
  return (text.includes('{{') || text.includes('%')) && OPENER.test(text)
}

/** Whether a template's syntax explains why this text could not be read. */
export function isTemplateFault(error: InputError, text: string): boolean {
  if (error instanceof TemplateError) return true
  if (!error.place) return false
  const line = text.split('\n')[error.place.line - 1] ?? ''
  return TAG.test(line.replace(QUOTED_OR_COMMENT, '')) || STATEMENT.test(text)
}
