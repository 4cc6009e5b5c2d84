import type { Fit, Sample } from '../detection/sample.js'
import { fitOfLines } from '../line-records.js'

/** The level's letter, month and day, the time, the thread, the file with its line, and the message. */
export const KLOG_LINE = /^([IWEF])(\d\d)(\d\d) (\d\d:\d\d:\d\d(?:\.\d+)?) +\d+ ([^\s\]]+:\d+)\](?: (.*))?$/s

export function recogniseKlog(sample: Sample): Fit {
  return fitOfLines(sample, KLOG_LINE)
}
