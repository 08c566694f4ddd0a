import { createRequire } from 'node:module';
import { type Command, Option } from 'commander';
import { list, seconds, wholeNumber } from '../../arguments';
import { type IvsOptions, type PsapOptions, withSimOptions } from './options';
import type * as Players from './play';

/** Loaded when needed, with the libraries behind it. */
const players = (): typeof Players => createRequire(__filename)('./play') as typeof Players;

/** A test sets these itself. */
function untested(command: Command, options: Option[]): Command {
  for (const option of options) command.addOption(option.conflicts('test'));
  return command;
}

const duration = (name: string, description: string): Option =>
  new Option(`${name} <seconds>`, description).argParser(seconds);

export function simCommand(program: Command): void {
  const group = program
    .command('sim')
    .description('a simulator on a SIP line; one JSON line per trace event');

  const psap = untested(group.command('psap').description('answer eCalls, in-band or NG, until stopped'), [
    new Option('--mode <mode>', 'how to get the MSD (default: pull)').choices(['pull', 'push', 'no-modem']),
    new Option('--nec-tone', 'send the echo canceller disabling tone first'),
    new Option('--answer <how>', 'whether to answer').choices(['yes', 'busy', 'never']).default('yes'),
    duration('--hang-up-after', 'hang up so long after the answer'),
    duration('--call-back-after', 'call the caller back so long after its call'),
    new Option('--calls <n>', 'stop after so many calls').argParser(wholeNumber(1, 1e9)),
  ])
    .option('--link-acks <n>', 'how many link-layer acknowledgements to send (default: 2)', Number)
    .option('--al-acks <n>', 'how many application-layer acknowledgements to send (default: 5)', Number)
    .option('--allow <numbers>', 'call back only these numbers or SIP URIs; may be repeated', list);
  withSimOptions(psap, '127.0.0.1:5060').action((options: PsapOptions) => players().playPsap(options));

  const ivs = group
    .command('ivs')
    .description('make an eCall; exits with 1 unless the MSD is acknowledged')
    .requiredOption('--call <uri>', 'a SIP URI, or a number with --trunk; never an emergency number')
    .option(
      '--emergency-urn',
      'with --ng: call the service URN. It goes straight to --call, which must be a test PSAP',
    );
  untested(ivs, [
    new Option('--trigger <kind>', 'the kind of eCall').choices(['automatic', 'manual', 'test']),
    new Option('--msd-version <n>', 'default: the newest on the form').argParser(wholeNumber(2, 3)),
    duration('--talk', 'hang up after so much speech').default(5),
    duration('--stay', 'wait so long for a call-back').default(0),
    new Option('--redial', 'dial again for two minutes if the call fails'),
  ]);
  withSimOptions(ivs, '127.0.0.1:0').action((options: IvsOptions) => players().playIvs(options));
}
