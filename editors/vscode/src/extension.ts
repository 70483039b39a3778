// Starts `minhs lsp` for MinHS files. Everything that the editor shows comes from there.

import { homedir } from "node:os";
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { HoverRequest, LanguageClient, type Middleware } from "vscode-languageclient/node";
import { findProgram } from "./program";

let client: LanguageClient | undefined;

/** The protocol's hover has only a position, so a selection under the pointer is sent beside it. */
const middleware: Middleware = {
  async provideHover(document, position, token, next) {
    const editor = window.activeTextEditor;
    const selection = editor?.document === document ? editor.selection : undefined;
    if (!client || !selection?.contains(position) || selection.isEmpty) {
      return next(document, position, token);
    }
    const { code2ProtocolConverter: sent, protocol2CodeConverter: received } = client;
    const params = {
      ...sent.asTextDocumentPositionParams(document, position),
      range: sent.asRange(selection),
    };
    return received.asHover(await client.sendRequest(HoverRequest.type, params, token));
  },
};

async function restart(): Promise<void> {
  await deactivate();
  const settings = workspace.getConfiguration("minhs");
  const name = settings.get("path", "minhs");
  const complain = () =>
    window.showErrorMessage(
      `Could not start "${name}". Install minhs, or put its path in the setting minhs.path.`,
    );

  const command = findProgram(name, process.env.PATH ?? "", homedir());
  if (command === undefined) {
    await complain();
    return;
  }
  const args = ["lsp", "--stdio", ...(settings.get<boolean>("unicode") ? ["--unicode"] : [])];
  const options = { documentSelector: [{ language: "minhs" }], middleware };
  client = new LanguageClient("minhs", "MinHS", { command, args }, options);
  await client.start().catch(complain);
}

/** Called when the first MinHS file is opened. */
export function activate(context: ExtensionContext): void {
  context.subscriptions.push(
    commands.registerCommand("minhs.restart", restart),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("minhs")) {
        await restart();
      }
    }),
  );
  void restart();
}

/** Stops the server, if it runs. */
export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.isRunning()) {
    await old.stop();
  }
}
