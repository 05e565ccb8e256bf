const MIB = 1024 * 1024;
/** V8's limit includes the young generation, where a large value cannot stay. This is its usual size. */
const YOUNG_GENERATION = 96 * MIB;

/** The parts of `process` that Node, Deno and Bun may have. */
interface Process {
  readonly versions?: { readonly node?: string; readonly bun?: string; readonly deno?: string };
  readonly execArgv?: readonly string[];
  readonly env?: { readonly NODE_OPTIONS?: string };
  constrainedMemory?(): number | undefined;
  getBuiltinModule(name: string): {
    getHeapStatistics(): { heap_size_limit: number };
    resourceLimits?: { maxOldGenerationSizeMb?: number };
  };
}

/** The size of the old generation, if Node's command line or a worker's options set it. The last flag wins. */
function configuredSize(process: Process): number | undefined {
  const flags = `${process.env?.NODE_OPTIONS} ${process.execArgv?.join(' ')}`;
  const flag = /.*--max[-_]old[-_]space[-_]size=(\d+)/.exec(flags)?.[1];
  const size = Number(flag) || process.getBuiltinModule('worker_threads').resourceLimits?.maxOldGenerationSizeMb;
  return size && size * MIB;
}

function withoutYoungGeneration(limit: number): number {
  return Math.max(limit - YOUNG_GENERATION, limit / 3);
}

/** The bytes of the heap that can hold long-lived values, or infinity if the runtime does not tell. */
export function heapLimit(): number {
  const { process, performance } = globalThis as {
    process?: Process;
    performance?: { memory?: { jsHeapSizeLimit: number } };
  };
  const { node, bun, deno } = process?.versions ?? {};
  if (!process || !node) return withoutYoungGeneration(performance?.memory?.jsHeapSizeLimit || Infinity);
  // Bun's heap has no limit, and the one that it reports follows its past use.
  if (bun) return (process.constrainedMemory?.() || Infinity) / 2;
  try {
    // Deno would ask for permission to read the environment.
    const configured = deno ? undefined : configuredSize(process);
    if (configured) return configured;
    return withoutYoungGeneration(process.getBuiltinModule('v8').getHeapStatistics().heap_size_limit || Infinity);
  } catch {
    // Cloudflare Workers and other imitations of Node throw from the calls that they lack.
    return Infinity;
  }
}
