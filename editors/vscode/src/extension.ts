// Starts `minhs lsp` for MinHS files. All that the editor shows comes from there.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { HoverRequest, LanguageClient, type Middleware } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

/** The protocol's hover has only a position, so a selection under the pointer is sent beside it. */
const middleware: Middleware = {
  async provideHover(document, position, token, next) {
    const editor = window.activeTextEditor;
    if (!client || editor?.document !== document || editor.selection.isEmpty || !editor.selection.contains(position)) {
      return next(document, position, token);
    }
    const { code2ProtocolConverter: sent, protocol2CodeConverter: received } = client;
    const params = { ...sent.asTextDocumentPositionParams(document, position), range: sent.asRange(editor.selection) };
    return received.asHover(await client.sendRequest(HoverRequest.type, params, token));
  },
};

async function restart(): Promise<void> {
  await deactivate();
  const settings = workspace.getConfiguration("minhs");
  const command = settings.get("path", "minhs");
  const args = ["lsp", "--stdio", ...(settings.get<boolean>("unicode") ? ["--unicode"] : [])];
  const documentSelector = [{ language: "minhs" }];
  client = new LanguageClient("minhs", "MinHS", { command, args }, { documentSelector, middleware });
  try {
    await client.start();
  } catch {
    await window.showErrorMessage(`Could not start "${command}". Install minhs, or put its path in the setting minhs.path.`);
  }
}

/** Called when the first MinHS file is opened. */
export function activate(context: ExtensionContext): void {
  context.subscriptions.push(
    commands.registerCommand("minhs.restart", restart),
    workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("minhs") ? restart() : undefined)),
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
