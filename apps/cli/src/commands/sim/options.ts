import { type Command, Option } from 'commander';
import { list, seconds, seed, timer, wholeNumber } from '../../arguments';
import { catalogOption, type CatalogOptions } from '../../catalog-option';
import { dataOption, profileOption, type ProfileOptions } from '../../profile-option';

export interface SimOptions extends ProfileOptions, CatalogOptions {
  ng?: boolean;
  listen: string;
  publicHost?: string;
  rtpPorts?: string;
  peer?: string[];
  trunk?: string;
  proxy?: string;
  authUser?: string;
  register: boolean;
  codec?: 'pcma' | 'pcmu' | 'amr';
  jitter: number;
  number?: string;
  ifs?: string;
  fault?: string[];
  timer?: Record<string, number>;
  seed: number;
  out?: string;
  test?: string[];
  together?: boolean;
  rounds: number;
  window?: number;
  parallel: number;
  patience: number;
}

/** The options that both simulators take. */
export function withSimOptions(command: Command, listen: string): Command {
  return command
    .option('--listen <host:port>', 'where to take SIP, over UDP and TCP; port 0 is any free one', listen)
    .option('--public-host <ip>', 'the address that others reach us at, behind a NAT')
    .option('--rtp-ports <from-to>', 'the ports for audio (default: 20000-29999)')
    .option(
      '--peer <subnet>',
      'take calls only from these addresses, and let calls lead on to them; may be repeated',
      list,
    )
    .option('--trunk <uri>', 'an account, sip:USER@HOST; the password is in ECALL_SIP_PASSWORD')
    .option(
      '--proxy <uri>',
      'an outbound proxy, sip:HOST[:PORT]: for the trunk, or without one for every call',
    )
    .option('--auth-user <name>', "the trunk's user name, if it is not USER")
    .option('--no-register', 'use the trunk without registering')
    .addOption(new Option('--codec <name>', 'use only this codec').choices(['pcma', 'pcmu', 'amr']))
    .option('--jitter <ms>', "the jitter buffer's fixed delay", wholeNumber(20, 500), 100)
    .option('--number <number>', 'the number to show when calling')
    .option('--ng', 'NG-eCall, with the MSD in SIP; the default catalogue is then ng-ecall')
    .addOption(catalogOption())
    .option('--ifs <file>', 'the IFS form to be built to (default: everything is supported)')
    .option('--fault <name>', 'switch a fault on; may be repeated (see `faults`)', list)
    .option('--timer <name=seconds>', 'change an HLAP timer; may be repeated', timer)
    .addOption(profileOption())
    .addOption(dataOption())
    .option('--seed <n>', "sets the voice and the vehicle's position", seed, 1)
    .option('--out <dir>', "write each call's trace, two-channel WAV and packet capture here")
    .option('--test <tests>', 'play our side of these tests, and judge the far side', list)
    .option('--together', 'play the tests side by side, each named in its Subject header')
    .option('--rounds <n>', 'rounds of each series', wholeNumber(1, 1000), 10)
    .option('--window <seconds>', 'run each series for so long, in place of --rounds', wholeNumber(1, 3600))
    .option('--parallel <n>', 'vehicles in a test of parallel calls', wholeNumber(2, 50), 3)
    .option('--patience <seconds>', 'give a test up after so long without a step', seconds, 600)
    .option('--json', 'changes nothing: the output is one JSON value a line');
}

export interface PsapOptions extends SimOptions {
  mode?: 'pull' | 'push' | 'no-modem';
  necTone?: boolean;
  linkAcks?: number;
  alAcks?: number;
  answer: 'yes' | 'busy' | 'never';
  hangUpAfter?: number;
  callBackAfter?: number;
  allow?: string[];
  calls?: number;
}

export interface IvsOptions extends SimOptions {
  call: string;
  emergencyUrn?: boolean;
  trigger?: 'automatic' | 'manual' | 'test';
  msdVersion?: number;
  talk: number;
  stay: number;
  redial?: boolean;
}
