/**
 * Text can mean more than the edit that made it: an alias follows its anchor, XML has only strings, and a paste brings
 * comments. So after an edit the text of a save is read back, and where it says more, the screen shows what it says.
 */
import { Failure } from '../../../support/errors.js'
import { silentReporter } from '../../../support/reporter.js'
import type { Message } from '../../effects.js'
import { contentOf, type Model } from '../../model.js'
import { EditedTexts, styleOf } from './edited-texts.js'
import { agrees } from './texts.js'
import { letKeysIn, type JobControl } from '../time-slices.js'
import type { Workspace } from '../workspace.js'

/** For a larger text, a worker first finds out whether it says more. That is rare, and keys go on meanwhile. */
const LARGEST_READ_AT_ONCE = 32 * 1024

export async function readBack(model: Model, workspace: Workspace, control: JobControl): Promise<Message | undefined> {
  await letKeysIn() // The edit is drawn first.
  control.signal.throwIfAborted()
  const [content, style] = [contentOf(model), { ...styleOf(model), force: false }]
  const showsPasted = content.copies.length > 0 && !workspace.isLarge
  const texts = new EditedTexts(workspace, silentReporter, control)
  try {
    if (!showsPasted && workspace.largestBytes > LARGEST_READ_AT_ONCE && (await texts.readAsShown(content, style)))
      return undefined
    const notes: string[] = []
    const note = (text: string): void => void notes.push(text)
    const reread = workspace.rebased(
      content,
      workspace.editedTexts(content, style, { ...silentReporter, note, warn: note }),
    )
    return !showsPasted && agrees(content.documents, reread.documents)
      ? undefined
      : { kind: 'read-back', reread, note: notes.join('; ') }
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    return { kind: 'said', text: `this cannot be saved: ${error.message}`, isError: true }
  } finally {
    texts.close()
  }
}
