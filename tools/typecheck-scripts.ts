// Type-checks bench/ and tools/ as strictly as the source. tsc would also check the tests' helpers that they import,
// which have no annotations.
import { join, relative } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '..');
const { options, fileNames } = ts.parseJsonConfigFileContent(
  {
    extends: './tsconfig.json',
    compilerOptions: { noEmit: true, allowJs: true, incremental: false, tsBuildInfoFile: null },
    include: ['bench/*.ts', 'tools/*.ts'],
  },
  ts.sys,
  root,
);
const program = ts.createProgram(fileNames, options);
const faults = fileNames.flatMap((name) => {
  const file = program.getSourceFile(name);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
});
process.stdout.write(
  ts.formatDiagnostics(faults, {
    getCanonicalFileName: (name) => relative(root, name),
    getCurrentDirectory: () => '',
    getNewLine: () => '\n',
  }),
);
process.exitCode = faults.length > 0 || fileNames.length === 0 ? 1 : 0;
