// Talking to the server, through the same routes as any other client.

import { ACCEPT, readAnswer } from "./results.js";

const UNREACHABLE = "The server did not answer. Is it still running?";
const BROKEN_OFF = "The answer broke off. The query may have run out of time or memory.";

/** A refusal by the server, whose message is fit to show. `kind` is its class of error. */
class Refusal extends Error {
  constructor(message, status, kind) {
    super(message.trim() || `The server answered with status ${status}.`);
    Object.assign(this, { status, kind });
  }
}

const health = await fetch("health")
  .then((response) => response.json())
  .catch(() => ({}));

export const access = {
  readOnly: Boolean(health.readOnly),
  tokenRequired: Boolean(health.tokenRequired),
  /** `askForToken(refused)` resolves to whether one was given. The page's frame supplies it. */
  askForToken: async () => false,
  get token() {
    return sessionStorage.token ?? "";
  },
  set token(token) {
    sessionStorage.token = token;
  },
};

/** The answer to a query as `readAnswer` gives it, with its `notices` and the time it `took`. */
export async function ask(query, { signal, most } = {}) {
  const start = performance.now();
  const response = await post("query", query, { signal, accept: ACCEPT });
  const answer = await readAnswer(response, most).catch(failing(BROKEN_OFF));
  return { ...answer, notices: noticesOf(response), took: performance.now() - start };
}

/** The answer to a query in some format, exactly as the server writes it. */
export async function download(query, accept) {
  const response = await post("query", query, { accept });
  return response.blob().catch(failing(BROKEN_OFF));
}

/** A view that takes long to compute `goesOn` after the answer. */
export async function update(text, { signal } = {}) {
  const start = performance.now();
  const response = await authorised(() => post("update", text, { signal }));
  const took = performance.now() - start;
  return { notices: noticesOf(response), took, goesOn: response.status === 202 };
}

/** Load a file with some options of `sparqlfolk load`. Resolves to the report. */
export function upload(file, options, onprogress) {
  const address = `load?${new URLSearchParams({ name: file.name, ...options })}`;
  // Unlike fetch, this tells how much has been sent.
  const attempt = (resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", address);
    const headers = { "Content-Type": "application/octet-stream", ...credentials() };
    for (const header of Object.entries(headers)) request.setRequestHeader(...header);
    request.upload.onprogress = ({ loaded, total }) => onprogress(loaded / total);
    request.onerror = () => reject(new Error(UNREACHABLE));
    request.onload = () => {
      if (request.status < 300) resolve(JSON.parse(request.responseText).lines.join("\n"));
      else reject(new Refusal(request.responseText, request.status));
    };
    request.send(file);
  };
  return authorised(() => new Promise(attempt));
}

async function post(operation, body, { signal, accept = "*/*" }) {
  const headers = { Accept: accept, "Content-Type": `application/sparql-${operation}` };
  if (operation === "update") Object.assign(headers, credentials());
  const request = { method: "POST", headers, body, signal };
  const response = await fetch(operation, request).catch(failing(UNREACHABLE));
  if (response.ok) return response;
  const kind = response.headers.get("Sparqlfolk-Error");
  throw new Refusal(await response.text(), response.status, kind);
}

/** Do a write, and ask for a token for as long as the server wants another. */
async function authorised(write) {
  if (access.tokenRequired && !access.token && !(await access.askForToken())) {
    throw new Refusal("Nothing was changed, since that needs a token.", 401);
  }
  for (;;) {
    try {
      return await write();
    } catch (error) {
      if (error.status !== 401 || !(await access.askForToken(true))) throw error;
    }
  }
}

function credentials() {
  return access.token ? { Authorization: `Bearer ${access.token}` } : {};
}

function noticesOf(response) {
  return JSON.parse(response.headers.get("Sparqlfolk-Notices") ?? "[]");
}

/** The browser tells of any failure of the network by a TypeError that says nothing. */
function failing(message) {
  return (error) => {
    throw error instanceof TypeError ? new Error(message) : error;
  };
}
