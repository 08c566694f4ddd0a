export interface NgFinding {
  code: string;
  /** `tolerated`: against the rules, but the meaning is plain. `broken`: a strict receiver would lose the data. */
  severity: 'tolerated' | 'broken';
  message: string;
}

/** Text from the wire, fit for a message. */
export const quote = (text: string): string =>
  `"${text.slice(0, 60).replace(/[^ -~]/g, '?')}${text.length > 60 ? '…' : ''}"`;

/** Collects how one message departs from RFC 8147, each way once. */
export class Findings {
  readonly list: NgFinding[] = [];

  tolerated(code: string, message: string): void {
    this.add({ code, severity: 'tolerated', message });
  }

  broken(code: string, message: string): void {
    this.add({ code, severity: 'broken', message });
  }

  /** For a name that is known to mean `right`. */
  spelling(what: string, seen: string, right: string): void {
    if (seen === right) return;
    if (seen.toLowerCase() === right.toLowerCase())
      this.tolerated('letter-case', `${what} is spelt ${quote(seen)}, not ${right}`);
    else this.tolerated('draft-name', `${what} is ${quote(seen)}, as in a draft, not ${right}`);
  }

  private add(finding: NgFinding): void {
    if (this.list.length < 20 && !this.list.some(({ message }) => message === finding.message))
      this.list.push(finding);
  }
}
