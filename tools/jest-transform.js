// @swc/jest, with one change. swc exports through getters, and V8 inlines them only for the first copy of a module:
// every later test file's copy collides with its hidden class. A prototype of its own gives each copy a new one.
const { createTransformer } = require('@swc/jest');

const STRICT = '"use strict";';

exports.createTransformer = (options) => {
  const swc = createTransformer(options);
  return {
    getCacheKey: (...args) => `${swc.getCacheKey(...args)}-own-exports`,
    process(source, path, config) {
      const result = swc.process(source, path, config);
      if (!path.endsWith('.ts')) return result;
      return {
        ...result,
        code: result.code.replace(STRICT, `${STRICT} Object.setPrototypeOf(exports, {});`),
      };
    },
  };
};
