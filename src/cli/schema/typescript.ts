import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type TS from 'typescript';
import { type Exports, evaluate, IMPORT_META, TYPESCRIPT_FILE } from './evaluate.js';

type TypeScript = typeof TS;

function describeProblem(ts: TypeScript, { file, start = 0, messageText }: TS.Diagnostic): Error {
  const place = file ? `line ${file.getLineAndCharacterOfPosition(start).line + 1} of ${file.fileName}: ` : '';
  return new Error(place + ts.flattenDiagnosticMessageText(messageText, ' '));
}

/** The options of the nearest tsconfig.json, or of the project it refers to that holds the file. */
function projectOptions(ts: TypeScript, path: string): TS.CompilerOptions {
  const read = (config: string): TS.ParsedCommandLine | undefined =>
    ts.getParsedCommandLineOfConfigFile(config, undefined, {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic(problem) {
        throw describeProblem(ts, problem);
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

function renameImportMeta(ts: TypeScript): TS.TransformerFactory<TS.SourceFile> {
  return (context) => {
    const visit = (node: TS.Node): TS.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? ts.factory.createIdentifier(IMPORT_META)
        : ts.visitEachChild(node, visit, context);
    return (file) => ts.visitEachChild(file, visit, context);
  };
}

function compile(ts: TypeScript, path: string, options: TS.CompilerOptions): string {
  const { ES2022 } = ts.ScriptTarget;
  const { outputText, diagnostics } = ts.transpileModule(ts.sys.readFile(path) ?? '', {
    // The name .mts would ask for an ES module.
    fileName: path.replace(/\.mts$/, '.ts'),
    reportDiagnostics: true,
    transformers: { before: [renameImportMeta(ts)] },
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
  if (problem) throw describeProblem(ts, problem);
  return outputText;
}

/** Compiles and runs a module and the TypeScript files that it imports, one by one, without checking types. */
export function loadWithTypeScript(ts: TypeScript, entry: string): Exports {
  const options = projectOptions(ts, entry);
  const resolution = { ...options, module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };
  const modules = new Map<string, { exports: Exports }>();

  function load(path: string): Exports {
    const known = modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(path, module);
    return evaluate(compile(ts, path, options), path, module, (name) => {
      const found = ts.resolveModuleName(name, path, resolution, ts.sys).resolvedModule;
      const isSource = found && TYPESCRIPT_FILE.test(found.extension) && !found.extension.startsWith('.d.');
      return isSource ? load(resolve(found.resolvedFileName)) : createRequire(path)(name);
    });
  }

  return load(entry);
}
