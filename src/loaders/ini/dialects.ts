/** INI's dialects: a row for each program, with the files that are its own and the rules by which it reads them. */
import { withoutPackedExtension } from '../../sources/packed/packings.js'
import { COMMENT_LINE } from './lines.js'
import type { IniDialectName } from './names.js'
import { PHP } from './php.js'
import { GIT, MYSQL, NPM, PLAIN, SAMBA, SYSTEMD, VERBATIM, WIREGUARD, type Quoting } from './quoting.js'

/** The names that a program takes, and a hint for one that it does not. */
type NameRule = readonly [pattern: RegExp, hint: string]

export interface IniRules {
  /** As `--dialect` takes it. */
  readonly name: IniDialectName
  /** As it stands before "cannot hold". */
  readonly title: string
  /** Matches the path of one of its files, written with `/`. */
  readonly files?: RegExp
  /** Matches a text that is plainly one of its files. */
  readonly content?: RegExp
  readonly quoting: Quoting
  /** How a value goes on in the next line. */
  readonly continuation?: 'indent' | 'backslash'
  readonly commentLine: RegExp
  /** Finds the mark between a key and its value. */
  readonly separatorMark: RegExp
  /** That mark as it is written in a file that shows no other. */
  readonly separator: string
  readonly hasLoneKeys?: boolean
  /** Whether the program takes keys above the first section. */
  readonly hasRootKeys?: boolean
  /** Whether a key may follow its header on one line. */
  readonly hasKeysBesideHeaders?: boolean
  /** Whether a text such as "1" is written in quotes. Where the program may not know quotes, it is bare, with a note. */
  readonly quotesLookalikes?: boolean
  /** Whether a carriage return without a line feed is a character, rather than the end of a line. */
  readonly keepsLoneCr?: boolean
  readonly listKeys?: RegExp
  readonly listSections?: RegExp
  readonly keys?: NameRule
  readonly sections?: NameRule
}

/** Matches each of the names that are given, with spaces between them, in any case. */
const anyOf = (names: string): RegExp => new RegExp(`^(?:${names.trim().split(/\s+/).join('|')})$`, 'i')

const USUAL = { commentLine: COMMENT_LINE, separatorMark: /=/, separator: ' = ', quoting: VERBATIM } as const
/** A colon inside a word is a part of the key, if an `=` follows. */
const EQUALS_OR_COLON = /=|:(?=\s|$)|:(?!.*(?:=|:\s|:$))/s

export const PLAIN_INI = {
  ...USUAL,
  name: 'ini',
  title: 'INI',
  quoting: PLAIN,
  continuation: 'indent',
  separatorMark: EQUALS_OR_COLON,
  hasLoneKeys: true,
  hasRootKeys: true,
} as const satisfies IniRules

/** Of two rows that fit a file, the earlier wins. */
export const INI_DIALECTS: readonly IniRules[] = [
  PLAIN_INI,
  {
    ...USUAL,
    name: 'systemd',
    title: "systemd's INI",
    files:
      /\.(?:service|socket|timer|target|mount|automount|swap|path|slice|scope|device|network|netdev|link|nspawn)(?:\.d\/[^/]+\.conf)?$|(?:^|\/)systemd\/(?:[^/]+\.d\/[^/]+|(?!resolv\.)[^/]+)\.conf$/,
    content:
      /^\[(?:Unit|Service|Install|Socket|Timer|Mount|Network|NetDev)\]\s(?:(?!^\[)[^])*?^(?:Description|Documentation|After|Before|Wants|Requires|Exec[A-Z]\w+|Environment(?:File)?|Restart|Limit[A-Z]+|WantedBy|ListenStream|OnCalendar|What|DHCP|Address|Gateway|Kind)=/m,
    quoting: SYSTEMD,
    continuation: 'backslash',
    separator: '=',
    listKeys: /^/,
    listSections: anyOf(`Address Route RoutingPolicyRule NextHop Neighbor IPv6AddressLabel IPv6Prefix IPv6RoutePrefix
      IPv6PREF64Prefix DHCPServerStaticLease BridgeFDB BridgeMDB BridgeVLAN SR-IOV WireGuardPeer L2TPSession
      MACsec\\w+ \\w+Class`),
  },
  {
    ...USUAL,
    name: 'git',
    title: "git's config",
    files: /gitconfig[^/]*$|\.gitmodules$|(?:^|[/.])git\/(?:(?:modules|worktrees)\/.+\/)?config(?:\.worktree)?$/i,
    content: /^\s*repositoryformatversion\s*=|^\[(?:remote|submodule|includeIf) "[^]*^\s*(?:url|path)\s*=/m,
    quoting: GIT,
    quotesLookalikes: true,
    continuation: 'backslash',
    hasLoneKeys: true,
    hasKeysBesideHeaders: true,
    keepsLoneCr: true,
    listKeys: anyOf(`url fetch push pushurl insteadOf pushInsteadOf path directory helper extraHeader curloptResolve
      merge pushOption gitProxy hideRefs excludeDecoration displayRef rewriteRef ignoreRevsFile suffix
      prereleaseSuffix headers to cc bcc suppresscc repo recentrepo active island preferBitmapTips procReceiveRefs
      blobPackfileUri suppressDest recentObjectsHook branches tags`),
    keys: [/^[a-z][a-z\d-]*$/i, 'a key starts with a letter, and has only letters, digits and -'],
    sections: [/^[a-z\d.-]+(?: +"(?:[^"\\\n]|\\.)*")?$/i, 'write it as core, or as remote "origin"'],
  },
  {
    ...USUAL,
    name: 'python',
    title: "Python's INI",
    files: /(?:^|\/)(?:setup\.cfg|\.?(?:tox|pytest|mypy)\.ini|\.(?:flake8|coveragerc|pypirc|pylintrc|isort\.cfg))$/,
    content: /^\[(?:tox|testenv(?::.+)?|tool:pytest|pytest|flake8|mypy|options\.(?:extras_require|entry_points))\]/m,
    continuation: 'indent',
    separatorMark: /[=:]/,
  },
  {
    ...USUAL,
    name: 'desktop',
    title: 'a desktop entry',
    files: /\.(?:desktop|directory)$/,
    content: /^\[Desktop Entry\]/m,
    separator: '=',
    keys: [/^[^[\]]+(?:\[[\w@.-]+\])?$/, 'brackets in a key hold a language, as in Name[de]'],
    sections: [/^[^[\]]+$/, 'the name of a group has no brackets'],
  },
  {
    ...USUAL,
    name: 'editorconfig',
    title: '.editorconfig',
    files: /\.editorconfig$/i,
    content: /^\[\*.*\]\s[^]*^(?:indent_style|indent_size|end_of_line|insert_final_newline)\s*=/m,
    separatorMark: EQUALS_OR_COLON,
    hasRootKeys: true,
  },
  {
    ...USUAL,
    name: 'npm',
    title: '.npmrc',
    files: /(?:^|[/.])npmrc$/,
    content: /^(?:\/\/\S+\/:_(?:authToken|auth|password)|@[\w.-]+:registry)\s*=/m,
    quoting: NPM,
    separator: '=',
    hasLoneKeys: true,
    hasRootKeys: true,
    listKeys: /\[\]$/,
    keys: [/^[^;#"'\\]+$/, 'a key has no ;, #, quote or backslash'],
  },
  {
    ...USUAL,
    name: 'php',
    title: "PHP's INI",
    files:
      /(?:^|\/)(?:php[^/]*\.ini(?:-\w+)?|\.user\.ini|php[\d.]*\/(?:[^/]+\/)*(?:conf\.d|mods-available)\/[^/]+\.ini)$/,
    content: /^(?:\[PHP\]|(?:zend_)?extension\s*=[^]*^(?:zend_)?extension\s*=|[\w.-]+\[\][ \t]*=)/m,
    quoting: PHP,
    quotesLookalikes: true,
    hasLoneKeys: true,
    hasRootKeys: true,
    listKeys: /\[\]$|^(?:zend_)?extension$/,
    keys: [
      /^(?!(?:null|yes|no|true|false|on|off|none)$)[^;?{}|&~!()^"$[\]]+(?:\[[^\];]*\])?$/i,
      'PHP reserves words such as yes and none, and the marks ;?{}|&~!()^"$',
    ],
  },
  {
    ...USUAL,
    name: 'mysql',
    title: "MySQL's options",
    files: /(?:^|\/)(?:\.?my\.(?:cnf|ini)|(?:mysql|mariadb)[^/]*\.cnf|(?:mysql|my\.cnf\.d)\/.+\.cnf)$/,
    content: /^(?:\[(?:mysqld?|mysqld_safe|mysqldump|mariadbd?|client-server)\]|!includedir )/m,
    quoting: MYSQL,
    quotesLookalikes: true,
    hasLoneKeys: true,
    listKeys: /^(?:(?:replicate|binlog)[-_](?:wild[-_])?(?:do|ignore|rewrite)[-_](?:db|table)|plugin[-_]load[-_]add)$/,
    keys: [/^[\w.-]+$/, 'an option has only letters, digits, _, . and -'],
  },
  {
    ...USUAL,
    name: 'samba',
    title: 'smb.conf',
    files: /(?:^|\/)smb\d?\.conf$/,
    content: /^\[global\]\s[^]*^\s*(?:workgroup|server string|server role|netbios name)\s*=/m,
    quoting: SAMBA,
    continuation: 'backslash',
    hasRootKeys: true,
    listKeys: /^include$/,
  },
  {
    ...USUAL,
    name: 'wireguard',
    title: "WireGuard's config",
    files: /(?:^|\/)(?:wg\d+|wireguard\/[^/]+)\.conf$/,
    content:
      /^\[(?:Interface|Peer)\]\s[^]*^(?:\[Peer\]|[ \t]*(?:PrivateKey|PublicKey|ListenPort|AllowedIPs|Address)\s*=)/m,
    quoting: WIREGUARD,
    listKeys: anyOf('Address DNS AllowedIPs PreUp PostUp PreDown PostDown'),
    listSections: /^Peer$/i,
  },
]

/** A dialect shows itself early. */
const SAMPLE_LENGTH = 16 * 1024

/** Files that are INI whatever else their text could be, and whose dialect is left to that text. */
const OTHER_INI_FILES = /(?:^|\/)(?:sysctl|krb5|(?:sysctl|environment)\.d\/[^/]+)\.conf$/

function plainPath(path: string): string {
  return withoutPackedExtension(path.replaceAll('\\', '/'))
}

function rulesOfFile(path: string): IniRules | undefined {
  return INI_DIALECTS.find(({ files }) => files?.test(plainPath(path)))
}

export function isIniPath(path: string): boolean {
  return rulesOfFile(path) !== undefined || OTHER_INI_FILES.test(plainPath(path))
}

export function rulesOfContent(text: string): IniRules | undefined {
  const sample = text.slice(0, SAMPLE_LENGTH)
  return INI_DIALECTS.find(({ content }) => content?.test(sample))
}

/** The dialect that `--dialect` names; else the one that the file's name tells; else the one that its text tells. */
export function rulesFor(dialect: string | undefined, path: string, text: string): IniRules {
  return INI_DIALECTS.find(({ name }) => name === dialect) ?? rulesOfFile(path) ?? rulesOfContent(text) ?? PLAIN_INI
}
