// Offer the keys, values and names that suit the cursor's place. The words come from the product.
import { snippetCompletion } from "@codemirror/autocomplete";
import { vocabulary } from "./known.json";

const HEADING = /^\s*\[\[?(\w+)\]\]?\s*(?:#.*)?$/gm;
const described = (meanings, type) => Object.entries(meanings ?? {}).map(([label, detail]) => ({ label, detail, type }));
const problemAt = (key, text) => vocabulary.problems[text.match(new RegExp(`^\\s*${key}\\s*=\\s*["']([^"']*)`, "m"))?.[1]];

function keys(heading, text) {
  const [source, target] = [problemAt("source", text), problemAt("target", text)];
  const known = { ...vocabulary.keys, build: target?.given, forward: target?.find, backward: source?.find };
  return Object.entries(known[heading] ?? {}).map(([label, detail]) =>
    snippetCompletion(vocabulary.flags.includes(label) ? `${label} = true` : `${label} = "\${}"`, { label, detail }),
  );
}

function names(heading, text) {
  const [source, target] = [problemAt("source", text), problemAt("target", text)];
  const named = text.split(/^\s*\[let\].*$/m)[1]?.split(/^\s*\[/m)[0] ?? "";
  const own = [...named.matchAll(/^\s*(\w+)\s*=/gm)].map(([, name]) => [name, "from [let]"]);
  const local = { jobs: vocabulary.ofJobs, forward: source?.find, backward: target?.find }[heading];
  return [
    ...described({ ...local, ...source?.names, ...Object.fromEntries(own) }, "variable"),
    ...vocabulary.functions.map((label) => snippetCompletion(`${label}(\${})`, { label, detail: "function", boost: -1 })),
  ];
}

export function complete(context) {
  const text = context.state.doc.toString();
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  const heading = [...text.slice(0, line.from).matchAll(HEADING)].at(-1)?.[1] ?? "";
  const offer = (typed, options) => (typed || context.explicit ? { from: context.pos - typed.length, options } : null);
  if (/^\s*\[[[\w]*$/.test(before)) {
    return { ...offer(before.trim(), vocabulary.headings.map((label) => ({ label }))), to: line.to };
  }
  if (/^\s*\w*$/.test(before)) return offer(before.trim(), keys(heading, text));
  const [, key, value] = before.match(/^\s*(\w+)\s*=(?:[^"#]*"[^"]*")*[^"#]*"([^"]*)$/) ?? [];
  if (key === undefined || key === "name") return null;
  if (!heading && Object.hasOwn(vocabulary.choices, key)) {
    return { from: context.pos - value.length, options: vocabulary.choices[key].map((label) => ({ label })) };
  }
  return offer(value.match(/[A-Za-z_]\w*$/)?.[0] ?? "", names(heading, text));
}
