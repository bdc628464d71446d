// The place to drop files.

import { fill, h } from "../../lib/dom.js";
import { upload } from "../../lib/endpoint.js";
import { forgetNames } from "../../lib/names.js";
import { tables } from "../../lib/shipped.js";
import { labelled, options } from "../../widgets/controls.js";
import { icon } from "../../widgets/icons.js";

/** `onload` is called after each file that was added. */
export function loader(onload) {
  const kinds = { "": "Told from its columns", ...Object.fromEntries(tables.map((t) => [t, t])) };
  const fields = {
    graph: h("input", { type: "text", placeholder: "The default graph, or an IRI" }),
    user: h("input", { type: "text", placeholder: "If the file names nobody" }),
    table: h("select", options(kinds)),
  };
  const reports = h("div.stack", { "aria-live": "polite" });
  const picker = h("input.unseen", { type: "file", multiple: true, "aria-label": "Files to add" });
  const zone = h(
    "label.dropzone",
    { ondragover: () => zone.classList.add("over"), ondragleave: leave, ondrop },
    picker,
    icon("upload"),
    h("strong", "Drop files here, or choose them"),
    h("span.muted", "RDF, CSV, Excel, JSON, Parquet, bookmarks or BibTeX, also compressed"),
  );

  function leave() {
    zone.classList.remove("over");
  }

  function ondrop(event) {
    leave();
    add([...event.dataTransfer.files]);
  }

  async function add(files) {
    const given = Object.entries(fields).map(([name, field]) => [name, field.value.trim()]);
    const chosen = Object.fromEntries(given.filter(([, value]) => value));
    for (const file of files) {
      const report = h("div");
      reports.prepend(report);
      if (await send(file, chosen, report)) onload();
    }
  }

  picker.addEventListener("change", () => {
    add([...picker.files]);
    picker.value = "";
  });
  const settings = h(
    "div.fields",
    labelled("Into the graph", fields.graph),
    labelled("Who tagged", fields.user),
    labelled("A table holds", fields.table),
  );
  return h("section.card.loader", h("header", h("h2", "Add data")), zone, settings, reports);
}

async function send(file, chosen, report) {
  const bar = h("progress", { value: 0, "aria-label": file.name });
  const doing = h("span", `Sending ${file.name}`);
  const onprogress = (share) => {
    bar.value = share;
    if (share < 1) return;
    bar.removeAttribute("value");
    doing.textContent = `Reading ${file.name}`;
  };
  fill(report, h("p.message", doing, bar));
  try {
    fill(report, h("p.message.done", (await upload(file, chosen, onprogress)).trim()));
    forgetNames();
    return true;
  } catch (error) {
    fill(report, h("p.message.error", { role: "alert" }, error.message));
    return false;
  }
}
