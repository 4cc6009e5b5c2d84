/** Guessing a legacy code page: each one reads the words that are not ASCII, and the most natural reading wins. */
import { lazyModule } from '../support/package.js'
import { iconv, WESTERN } from './encodings.js'
import { ARABIC, CENTRAL, CYRILLIC, GREEK, HEBREW, ideographic, TURKISH, WEST, type Judge } from './scripts.js'

const chardet = lazyModule<typeof import('chardet')>('chardet')

const SIMPLIFIED =
  '的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实日者意无力长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应向头文体政美相见被利什二等产或新制加月话合回特代内信表化老给世位次度门任常先海通教原东声提立及比员解水名真论处走义各入几口认条平系气题活更别打女变四神总何电数安少报才结反受目太量再感建务做接必场件计管期市直德资命山金指克许统区保至队形社便空决治展马科司五基眼书非则听白却界达光放强即像难且权思王象完设式色路记南品住告类求据程北边张该交规万取拉格望觉术领共确传师观清今切院让识候带导争运李刘陈杨黄赵吴周京州省价号姓称址试测'
const TRADITIONAL =
  '的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子得於下自之年過發後作用道行所然家事成方多經法學如都同現當動面起定天分進好小部其主理心本前開實日者力長機十民第公工明性全三關點正業外高間問最重物手文體政美利二產新加月合代信表世位度門海通教東立員水名電數安量建務場計期市資山金區司書王路南品北台臺張陳林李黃吳劉縣號價稱姓址雄'
const JAPANESE =
  '日一国人年大十二本中長出三同時政事自行社見月分議後前民生連五発間対上部東者地合市業内相方四定今回新場金員九入選立開手米力学問高代明実円関決子動京全目表経通外最言氏現理調体化田当八六約主題下首意法不来作性的要用制治度務強気小七成期公持野協取都和統以機平総加山思家話世受区領多県続進正安設保改数記院女初北午指権心界支第産結百派点教報済書府活原先共得解名交資予川向際査勝面委告元重近千考判認画海売利組知案道信物西南品価格住所番号商郎太佐藤鈴木村井阪屋古'
const KOREAN =
  '이다는의에을하가고지로한기서사은도를대자리어시인수정나일부아구적상해전들제주국장원그보라스성동과소만화있여신경것으우공게문위요연회관비조중계내세개미명용학유무생선오진산분마트방영치실금안모업니거발간물교김박최강윤임철민현준희호울천광역남북길홍품격름번'

/** Of two that read equally well, the earlier wins. */
function candidates(): readonly (readonly [encoding: string, judge: Judge])[] {
  const doubleByte = (encoding: string, common: RegExp, frequent: string): readonly [string, Judge] => {
    const isCommon = (character: string): boolean => common.test(iconv().encode(character, encoding).toString('latin1'))
    return [encoding, ideographic(isCommon, frequent)]
  }
  return [
    [WESTERN, WEST],
    ['windows-1250', CENTRAL],
    ['windows-1254', TURKISH],
    ['iso-8859-2', CENTRAL],
    ['macintosh', WEST],
    ['cp850', WEST],
    ['windows-1251', CYRILLIC],
    ['koi8-r', CYRILLIC],
    ['cp866', CYRILLIC],
    // The patterns are the first bytes of each standard's punctuation and everyday characters.
    doubleByte('shift_jis', /^[\x81-\x83\x88-\x98][^]/, JAPANESE),
    doubleByte('gb18030', /^[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/, SIMPLIFIED),
    doubleByte('euc-kr', /^[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/, KOREAN),
    doubleByte('big5', /^[\xa1\xa4-\xc6][^]/, TRADITIONAL),
    doubleByte('euc-jp', /^[\xa1\xa3-\xa5\xb0-\xcf][^]/, JAPANESE),
    ['windows-1253', GREEK],
    ['windows-1255', HEBREW],
    ['windows-1256', ARABIC],
  ]
}

const SCANNED_BYTES = 256 * 1024
const SAMPLE_LENGTH = 4096
/** Most such files are Western, and many of them mix languages. */
const WESTERN_LEAD = 0.15
/** No reading that scores less is a reading of words. */
const PLAUSIBLE = 0.4
/** chardet knows more scripts, but needs this much text to be right. */
const STATISTICAL_LENGTH = 200

/** The likeliest legacy encoding of bytes that are not UTF-8. */
export function likeliestCodePage(bytes: Buffer): string {
  // The second byte of a double-byte character may be any from 0x40 up.
  const words = bytes.toString('latin1', 0, SCANNED_BYTES).match(/[A-Za-z]{0,30}[\x80-\xff][\x40-\xff]*/g) ?? []
  const sample = Buffer.from([...new Set(words)].join(' ').slice(0, SAMPLE_LENGTH), 'latin1')
  let best = { encoding: WESTERN, score: -Infinity }
  for (const [encoding, judge] of candidates()) {
    const score = judge(iconv().decode(sample, encoding)) + (encoding === WESTERN ? WESTERN_LEAD : 0)
    if (score > best.score) best = { encoding, score }
    if (best.score >= 1) break
  }
  if (best.score >= PLAUSIBLE) return best.encoding
  const guess = sample.length >= STATISTICAL_LENGTH ? chardet().detect(sample)?.toLowerCase() : undefined
  return guess && !/^(utf|ascii|iso-8859-1$)/.test(guess) && iconv().encodingExists(guess) ? guess : WESTERN
}
