import { HLAP_TIMERS } from '../timers';
import { CATALOG_FORMAT, type CatalogDocument } from '../types';
import { advancedIvsTests, advancedPsapTests } from './advanced';
import { basicTests } from './basic';
import { configurations } from './configurations';
import { kpiReadings, kpis } from './kpis';
import { ifsItems } from './ifs-items';
import { performanceTests } from './performance';
import { readings } from './readings';

/** Stored runs replay against this, so none of it may change: a correction goes into a new revision. */
export const firstRevision: CatalogDocument = {
  ...CATALOG_FORMAT,
  name: 'ts103428',
  version: 'ts103428-1.2.1',
  standard: 'ETSI TS 103 428 V1.2.1',
  kit: 'in-band',
  technologies: [
    { id: 'GSM', title: 'GSM' },
    { id: 'UMTS', title: 'UMTS' },
  ],
  groups: [
    { id: 'basic', title: 'Basic tests' },
    { id: 'advanced-ivs', title: 'Advanced IVS tests' },
    { id: 'advanced-psap', title: 'Advanced PSAP tests' },
    { id: 'performance', title: 'Performance tests' },
  ],
  configurations,
  ifsItems,
  tests: [...basicTests, ...advancedIvsTests, ...advancedPsapTests, ...performanceTests],
  timers: HLAP_TIMERS,
  kpis,
  readings,
  kpiReadings,
};
