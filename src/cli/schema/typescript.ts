import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type TS from 'typescript';

/** The build puts this copy beside the command. No other compiler has both kinds of decorator and their metadata. */
const ts: typeof TS = createRequire(import.meta.url)('./typescript.cjs');

function describeProblem({ file, start = 0, messageText }: TS.Diagnostic): Error {
  const place = file ? `line ${file.getLineAndCharacterOfPosition(start).line + 1} of ${file.fileName}: ` : '';
  return new Error(place + ts.flattenDiagnosticMessageText(messageText, ' '));
}

/** The options of the nearest tsconfig.json, or of the project it refers to that holds the file. */
function projectOptions(path: string): TS.CompilerOptions {
  const read = (config: string): TS.ParsedCommandLine | undefined =>
    ts.getParsedCommandLineOfConfigFile(config, undefined, {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic(problem) {
        throw describeProblem(problem);
      },
    });
  const config = ts.findConfigFile(dirname(path), ts.sys.fileExists);
  const nearest = config === undefined ? undefined : read(config);
  const referred = nearest?.projectReferences?.map((reference) => read(ts.resolveProjectReferencePath(reference)));
  const owner = [nearest, ...(referred ?? [])].find((project) =>
    project?.fileNames.some((name) => resolve(name) === path),
  );
  return (owner ?? nearest)?.options ?? {};
}

function renameImportMeta(): TS.TransformerFactory<TS.SourceFile> {
  return (context) => {
    const visit = (node: TS.Node): TS.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? ts.factory.createIdentifier('__importMeta')
        : ts.visitEachChild(node, visit, context);
    return (file) => ts.visitEachChild(file, visit, context);
  };
}

function compile(path: string, options: TS.CompilerOptions): string {
  const { ES2022 } = ts.ScriptTarget;
  const { outputText, diagnostics } = ts.transpileModule(ts.sys.readFile(path) ?? '', {
    // The name .mts would ask for an ES module.
    fileName: path.replace(/\.mts$/, '.ts'),
    reportDiagnostics: true,
    transformers: { before: [renameImportMeta()] },
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ES2022,
      esModuleInterop: true,
      jsx: options.jsx && ts.JsxEmit.ReactJSX,
      experimentalDecorators: options.experimentalDecorators,
      emitDecoratorMetadata: options.emitDecoratorMetadata,
      strictNullChecks: options.strictNullChecks ?? options.strict,
      useDefineForClassFields: options.useDefineForClassFields ?? (options.target ?? ES2022) >= ES2022,
    },
  });
  const problem = diagnostics?.find(({ file }) => file);
  if (problem) throw describeProblem(problem);
  return outputText;
}

/** Compiles and runs a module and the TypeScript files that it imports, one by one, without checking types. */
export function loadWithTypeScript(entry: string): object {
  const options = projectOptions(entry);
  const resolution = { ...options, module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };
  const modules = new Map<string, { exports: object }>();

  function load(path: string): object {
    const known = modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(path, module);
    const require = (name: string): unknown => {
      const found = ts.resolveModuleName(name, path, resolution, ts.sys).resolvedModule;
      const isSource = found && /^\.([cm]?ts|tsx)$/.test(found.extension);
      return isSource ? load(resolve(found.resolvedFileName)) : createRequire(path)(name);
    };
    const __importMeta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    const scope = { ...module, module, require, __filename: path, __dirname: dirname(path), __importMeta };
    // The block lets the code declare these names itself, as an ES module may.
    const body = `'use strict';{${compile(path, options).replace(/^#!.*/, '')}\n}`;
    compileFunction(body, Object.keys(scope), { filename: path })(...Object.values(scope));
    return module.exports;
  }

  return load(entry);
}
