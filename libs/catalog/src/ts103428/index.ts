import type { Catalog } from '../types';
import { advancedIvsTests, advancedPsapTests } from './advanced';
import { basicTests } from './basic';
import { ifsItems } from './ifs-items';
import { performanceTests } from './performance';
import { readings } from './readings';

export const ts103428: Catalog = {
  version: 'ts103428-1.2.1',
  standard: 'ETSI TS 103 428 V1.2.1',
  ifsItems,
  tests: [...basicTests, ...advancedIvsTests, ...advancedPsapTests, ...performanceTests],
  readings,
};
