import type { Command } from 'commander';
import { adminCommands } from './admin';
import { analyzeCommand } from './analyze';
import { applicableCommand } from './applicable';
import { campaignCommand } from './campaign';
import { catalogCommand } from './catalog';
import { demoCommand } from './demo';
import { faultsCommand } from './faults';
import { kpiCommand } from './kpi';
import { modemCommand } from './modem';
import { msdCommand } from './msd';
import { scheduleCommand } from './schedule';
import { serveCommand } from './serve';
import { sessionCommand } from './session';
import { simCommand } from './sim';
import { verifyCommand } from './verify';
import { workerCommand } from './worker';

/** Each command imports its libraries inside its action, so that the others start fast. */
export const commands: readonly ((program: Command) => void)[] = [
  serveCommand,
  workerCommand,
  demoCommand,
  adminCommands,
  catalogCommand,
  applicableCommand,
  sessionCommand,
  faultsCommand,
  simCommand,
  kpiCommand,
  analyzeCommand,
  modemCommand,
  campaignCommand,
  msdCommand,
  scheduleCommand,
  verifyCommand,
];
