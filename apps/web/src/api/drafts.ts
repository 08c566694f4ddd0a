/** What someone has typed and not sent is kept under `draft:USER:…`, or `test-draft:USER:…`. */
const DRAFT = /^(?:test-)?draft:([^:]*)/;

const draftKeys = () => Object.keys(localStorage).filter((key) => DRAFT.test(key));

/** A form that was opened and left alone stores an empty value. */
export const countDrafts = () =>
  draftKeys().filter((key) => !['', '""', 'null'].includes(localStorage.getItem(key) ?? '')).length;

/** Someone whose sign-in only ran out finds theirs again. */
export function discardDrafts({ exceptOf }: { exceptOf?: string } = {}): void {
  for (const key of draftKeys()) if (DRAFT.exec(key)![1] !== exceptOf) localStorage.removeItem(key);
}
