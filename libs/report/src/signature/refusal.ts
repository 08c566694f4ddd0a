/** The file is not an intact signed report. The message is the reason that `verify` gives. */
export class Refusal extends Error {
  override name = 'Refusal';
}
