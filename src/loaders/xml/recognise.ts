/** Telling XML by its content, and from HTML. */
import { FIT, type Fit, type Sample } from '../detection/sample.js'

/** What may stand before the DOCTYPE or the root: space, instructions and comments. */
const PROLOG_PART = /\s+|<\?[^]*?\?>|<!--[^]*?-->/y
/** The opening of a page, or of the scrap that a failing server sends for one. */
const HTML = /^<(?:!doctype\s+html|html|head|body|h[1-6]|div|span|center|pre|br)[\s/>]/i
const XML = /^<(?:!DOCTYPE\s|[:A-Z_a-z\u00c0-\uffff][\w:.\u00b7-\uffff-]*(?:\s*\/?>|\s+[^\s=>]+\s*=))/

function afterProlog(text: string): string {
  let at = 0
  for (PROLOG_PART.lastIndex = 0; PROLOG_PART.test(text);) at = PROLOG_PART.lastIndex
  return text.slice(at)
}

/** XHTML is XML, and so is taken where the file's name or `-f` says so. */
export function isHtmlPage(text: string): boolean {
  const rest = afterProlog(text)
  const isXhtml = /^(?:<!DOCTYPE[^>]*>\s*)?<html\s[^>]*xmlns\s*=/.test(rest)
  return /^<(?:!doctype\s+html|html)[\s>]/i.test(rest) && !isXhtml
}

export function recogniseXml({ text, isComplete }: Sample): Fit {
  if (!/^\s*</.test(text)) return FIT.none
  const rest = afterProlog(text)
  if (HTML.test(rest)) return FIT.none
  if (XML.test(rest)) return FIT.opensSo
  return isComplete && /^\s*<\?xml\s/.test(text) ? FIT.opensSo : FIT.none
}
