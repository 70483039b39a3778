// The grammar, run by the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const GRAMMAR = "syntaxes/minhs.tmLanguage.json";
const ENGINE = "node_modules/vscode-oniguruma/release/onig.wasm";
/** The words in a scope's name that these tests tell apart. */
const SCOPES = /comment|escape|string|function|type|numeric|language|operator|keyword(?!\.op)/;

const registry = new Registry({
  onigLib: loadWASM(readFileSync(ENGINE)).then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(GRAMMAR, "utf8"), GRAMMAR)),
});

/** The text, with each run of one scope written `scope⟨words⟩`. Variables are left plain. */
async function coloured(text: string): Promise<string> {
  const grammar = await registry.loadGrammar("source.minhs");
  assert.ok(grammar);
  let state = INITIAL;
  const colourLine = (line: string): string => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const runs: { scope: string; words: string }[] = [];
    for (const { scopes, startIndex, endIndex } of tokens) {
      const scope = SCOPES.exec(scopes.at(-1) ?? "");
      const run = { scope: scope?.[0] ?? "", words: line.slice(startIndex, endIndex) };
      const last = runs.at(-1);
      if (last?.scope === run.scope) {
        last.words += run.words;
      } else {
        runs.push(run);
      }
    }
    return runs.map(({ scope, words }) => (scope && words ? `${scope}⟨${words}⟩` : words)).join("");
  };
  return text.split("\n").map(colourLine).join("\n");
}

const CASES = [
  "function⟨twice⟩ f x operator⟨=⟩ f (f x)",
  "function⟨size⟩ operator⟨::⟩ keyword⟨forall⟩ a operator⟨.⟩ [a] operator⟨->⟩ type⟨Int⟩",
  "function⟨sign⟩ n operator⟨|⟩ n operator⟨<=⟩ numeric⟨0⟩ operator⟨=⟩ language⟨False⟩",
  "a operator⟨<+>⟩ b operator⟨=⟩ a operator⟨`div`⟩ numeric⟨0x1F⟩",
  "map f xs operator⟨==⟩ ys",
  "keyword⟨data⟩ type⟨Tree⟩ a operator⟨=⟩ type⟨Leaf⟩ operator⟨|⟩ type⟨Node⟩ a",
  "  keyword⟨deriving⟩ type⟨Show⟩",
  "  keyword⟨let⟩ letter operator⟨=⟩ x1 keyword⟨in⟩ inside in' in? été",
  "  keyword⟨if⟩ x' keyword⟨then⟩ string⟨'x'⟩ keyword⟨else⟩ string⟨'\\''⟩",
  "  operator⟨λ⟩x operator⟨→⟩ operator⟨\\⟩y operator⟨->⟩ keyword⟨recfun⟩ f",
  '  string⟨"a -- b⟩escape⟨\\"\\955⟩string⟨"⟩ comment⟨-- "c"⟩',
  '  string⟨"never closed⟩\n  next',
  "comment⟨{- a {- b -}⟩\ncomment⟨c -}⟩ d",
  "  x comment⟨--> y⟩\n  x operator⟨|--⟩ y",
  "comment⟨#!/usr/bin/env minhs⟩",
  "keyword⟨module⟩ type⟨Main⟩ keyword⟨where⟩",
  "keyword⟨import⟩ type⟨Data⟩operator⟨.⟩type⟨List⟩",
  "keyword⟨type⟩ type⟨Name⟩ operator⟨=⟩ type⟨String⟩",
  "keyword⟨infixl⟩ numeric⟨6⟩ operator⟨<+>⟩, operator⟨`on`⟩",
  "function⟨type⟩ x operator⟨=⟩ module\nfunction⟨infix⟩ numeric⟨1⟩ operator⟨=⟩ import",
];

for (const expected of CASES) {
  const text = expected.replace(/[a-z]+⟨|⟩/g, "");
  void test(text, async () => {
    assert.equal(await coloured(text), expected);
  });
}

void test("every keyword of the lexer is coloured", async () => {
  const lexer = readFileSync("../../src/syntax/token.rs", "utf8");
  const words = [...lexer.matchAll(/#\[token\("([a-z]+)"\)\]/g)];
  assert.ok(words.length > 10);
  for (const [, word = ""] of words) {
    assert.equal(await coloured(` ${word}`), ` keyword⟨${word}⟩`);
  }
});
