import { describe } from 'vitest'
import { examples } from './support.js'

describe('only the bytes of what changed change', () => {
  examples('csv', [
    ['quotes and spellings', '.[0].c = "z"', 'a,b,c\r\n"007",1.50,«x→z»\r\n\r\n008,2,y'],
    ['a sep= line and a decimal comma', '.[0].p *= 2', 'sep=;\nid;p\n1;«4,75→9,5»\n2;1,00\n'],
    ['a title above the header', '.[1].b = 5', 'Report\n\na,b\n1,2\n3,«4→5»\n'],
    ['a space after each separator', '.[0].b = "z"', 'a, b\n1, «x→z»\n2, y\n'],
    ['sorted rows', 'sort_by(.a)', 'a,b\n«2,"x"\n→»1,y\n«→2,"x"\n»'],
    ['a renamed column', 'map({a, z: .b})', 'a,«b→z»\n1,"x"\n'],
    ['swapped columns', 'map({b, a})', '«a,b→b,a»\n«1.0,"x"→"x",1.0»\n'],
    ['a formula gets no guard', '.[0].b = "=A1"', 'a,b\n1,«x→=A1»\n'],
  ])
})

describe('new text follows the old', () => {
  examples('csv', [
    ['a row among quoted ones', '. + [{a: "y", b: 2}]', '"a","b"\n"x","1"\n«→"y","2"\n»'],
    ['a row with a missing cell', '. + [{a: "y"}]', 'a,b\nx,1«→\ny,»'],
    ['a column that one row has', '.[1].c = 3', 'a,b«→,c»\nx,1«→,»\ny,2«→,3»\n'],
    ['the case of a boolean', '.[0].b |= not', 'a,b\nx,«TRUE→FALSE»\n'],
    ['the first row under a header', '. + [{c: 3, a: 1}]', 'a,b,c\n«→1,,3\n»'],
    ['the header outlasts the rows', '[]', 'a,b\n«x,1\n→»'],
  ])
  examples('tsv', [['a tab in a cell', '.[0].a = "p\\tq"', 'a\tb\n«x→"p\tq"»\t1\n']])
})
