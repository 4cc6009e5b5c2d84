export const COMMENT_LINE = /^[ \t\f]*[#!]/
