import yargs from "yargs";
import { InputError, didYouMean } from "../graph/diagnostics.js";
import { VERSION } from "../version.js";
import { OPTIONS, asPath, asPaths } from "./options.js";
import { joinAssignments } from "./words.js";

const COMMANDS = [...Object.keys(OPTIONS), "list", "completion"];
const FILE = {
  type: "string",
  demandOption: true,
  coerce: asPath,
  describe: "A flowgraph's file, or a name from hopflow list",
} as const;
const FILES = { type: "string", array: true, demandOption: true, coerce: asPaths } as const;

function flagsOf(command: string | undefined): [string, object][] {
  return Object.entries(OPTIONS).flatMap(([name, options]) =>
    name === command ? Object.entries(options) : [],
  );
}

function refuse(message: string, args: readonly string[]): never {
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
  const isCommand = COMMANDS.includes(args[0]);
  const known = isCommand ? flagsOf(args[0]).map(([name]) => `--${name}`) : COMMANDS;
  const isFlag = args.some((arg) => arg.startsWith("-") && arg.replace(/^-+|=.*/gs, "") === unknown);
  // A stray word is a misspelt flag only if it has a flag's dashes, or its whole name.
  const isStray = isCommand && unknown !== undefined && !isFlag && !known.includes(`--${unknown}`);
  const guess =
    unknown === undefined || isStray ? undefined : didYouMean(isCommand ? `--${unknown}` : unknown, known);
  const help = `see hopflow ${isCommand ? `${args[0]} ` : ""}--help`;
  const spacing = "a value with spaces needs quotes, and a parameter is given as --set name=value";
  throw new InputError({
    message: message.replace(/\s*\n\s*/g, " ").replace(/^./, (first) => first.toLowerCase()),
    hint: guess ?? (isStray && known.includes("--set") ? `${spacing}; ${help}` : help),
  });
}

/** yargs gathers a repeated flag into a list even where one value is wanted. */
function refuseRepeats(argv: Record<string, unknown> & { _: (string | number)[] }): true {
  const [repeated] =
    flagsOf(String(argv._[0])).find(([name, spec]) => !("array" in spec) && Array.isArray(argv[name])) ?? [];
  if (repeated) throw new InputError({ message: `--${repeated} is given more than once` });
  return true;
}

export async function parseAndRun(args: readonly string[]): Promise<void> {
  // yargs lays out its whole help text before it awaits a handler, so handlers only choose what to run.
  let chosen: (() => Promise<void>) | undefined;
  const choose = (action: () => Promise<void>): void => void (chosen = action);
  await yargs(joinAssignments(args))
    .scriptName("hopflow")
    .usage("Simulates cooperative OFDM relay links from JSON flowgraphs.\n\n$0 <command>")
    .parserConfiguration({ "greedy-arrays": false, "camel-case-expansion": false, "dot-notation": false })
    .command(
      "run <file>",
      "Simulate a flowgraph, or repeat a saved result",
      (command) => command.positional("file", FILE).options(OPTIONS.run),
      (flags) => choose(async () => (await import("./commands/run.js")).runCommand(flags.file, flags)),
    )
    .command(
      "merge <shards..>",
      "Join the results of run --shard, given as files or folders",
      (command) => command.positional("shards", FILES).options(OPTIONS.merge),
      (flags) => choose(async () => (await import("./commands/merge.js")).mergeCommand(flags.shards, flags)),
    )
    .command(
      "worker",
      "Simulate for every run --queue, until stopped",
      (command) => command.options(OPTIONS.worker),
      (flags) => choose(async () => (await import("./commands/worker.js")).workerCommand(flags)),
    )
    .command(
      "studio [file]",
      "Draw and run flowgraphs in the browser",
      (command) => command.positional("file", { ...FILE, demandOption: false }).options(OPTIONS.studio),
      (flags) => choose(async () => (await import("./commands/studio.js")).studioCommand(flags.file, flags)),
    )
    .command(
      "validate <files..>",
      "Report every fault of flowgraphs, without running them",
      (command) => command.positional("files", FILES).options(OPTIONS.validate),
      (flags) =>
        choose(async () => (await import("./commands/validate.js")).validateCommand(flags.files, flags)),
    )
    .command(
      "explain <file>",
      "Print the expanded graph: order, wires, parameters and noise",
      (command) => command.positional("file", FILE).options(OPTIONS.explain),
      (flags) =>
        choose(async () => (await import("./commands/inspect.js")).explainCommand(flags.file, flags)),
    )
    .command(
      "graph <file>",
      "Draw the block diagram",
      (command) => command.positional("file", FILE).options(OPTIONS.graph),
      (flags) => choose(async () => (await import("./commands/inspect.js")).graphCommand(flags.file, flags)),
    )
    .command(
      "plot <results..>",
      "Draw saved results, overlaid",
      (command) => command.positional("results", FILES).options(OPTIONS.plot),
      (flags) => choose(async () => (await import("./commands/plot.js")).plotCommand(flags.results, flags)),
    )
    .command(
      "blocks [words..]",
      "List the block types, search them, or describe one",
      (command) => command.positional("words", { type: "string", array: true }).options(OPTIONS.blocks),
      (flags) =>
        choose(async () => (await import("./commands/library.js")).blocksCommand(flags.words ?? [], flags)),
    )
    .command("list", "List the shipped flowgraphs and their experiments", {}, () =>
      choose(async () => (await import("./commands/library.js")).listCommand()),
    )
    .command(
      "schema",
      "Write the flowgraph schema with your own blocks in it",
      (command) => command.options(OPTIONS.schema),
      (flags) => choose(async () => (await import("./commands/library.js")).schemaCommand(flags)),
    )
    .command(
      "init [name]",
      "Write a starter flowgraph, or a starter block",
      (command) => command.positional("name", { type: "string", coerce: asPath }).options(OPTIONS.init),
      (flags) => choose(async () => (await import("./commands/init.js")).initCommand(flags.name, flags)),
    )
    .completion("completion", "Print a script for shell completion")
    .demandCommand(1, `give a command: ${COMMANDS.join(", ")}`)
    .check(refuseRepeats)
    .strict()
    .version(VERSION)
    .alias("help", "h")
    .locale("en")
    .wrap(Math.min(process.stdout.columns || 110, 110))
    .fail((message: string | null, error: Error | undefined) => {
      if (error && error.name !== "YError") throw error;
      refuse(message ?? error?.message ?? "", args);
    })
    .parseAsync();
  await chosen?.();
}
