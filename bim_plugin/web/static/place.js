// Keeping the user's place: the focus when its element goes, and the tab and its drafts when the page goes.

/** Call it before the page changes, and what it returns afterwards. */
export function keepFocus() {
  const active = document.activeElement;
  const around = [".item", ".questions", "#further", ".pane", ".findings", ".stage", ".main"].map((part) => active?.closest(part));
  return () => {
    if (active === document.body || (active.isConnected && !active.disabled) || ![active, document.body].includes(document.activeElement)) return;
    const next = [...around, active.closest(".workspace") ?? document.querySelector(".main")]
      .filter((part) => part?.isConnected)
      .map((part) => part.querySelector("input:not([hidden]), select, button:enabled, a"));
    next.find(Boolean)?.focus();
  };
}

/** A copy of a browser's tab has its storage too, but nothing was left there, so it starts afresh. */
export function earlierTab(project) {
  return stored(`left:${project}`)?.tab ?? (document.wasDiscarded ? stored(`shown:${project}`) : null);
}

export function leave({ project, tab }) {
  const edited = [...document.querySelectorAll("[id][data-edited=true]")];
  const drafts = edited.map(({ id, value, dataset }) => ({ id, value, place: dataset.place }));
  sessionStorage.setItem(`left:${project}`, JSON.stringify({ tab, drafts }));
}

export function resume({ project, tab }) {
  for (const { id, value, place } of stored(`left:${project}`)?.drafts ?? []) {
    const field = document.getElementById(id);
    if (!field || field.dataset.place !== place) continue;
    field.value = value;
    field.dispatchEvent(new Event("input"));
    field.focus();
  }
  sessionStorage.removeItem(`left:${project}`);
  sessionStorage.setItem(`shown:${project}`, JSON.stringify(tab));
}

function stored(name) {
  return JSON.parse(sessionStorage.getItem(name));
}
