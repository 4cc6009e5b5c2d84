/** A line that opens a YAML entry: a dash, a `?`, an anchor or tag, or a key with its colon. */
export const YAML_ENTRY = /^\s*(-(\s|$)|\? |[&!]\S|("[^"]*"|'[^']*'|[^\s,;|"'][^\t,;|]*?)\s*:(\s|$))/
