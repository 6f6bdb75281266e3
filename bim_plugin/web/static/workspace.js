// The page. It draws the view that the server sends, and sends back what the user does.
// Every text is set as text; only the server's own drawings are parsed.
import { Icon, Tabs } from "/static/parts.js";
import { Questions } from "/static/form.js";
import { Inputs } from "/static/inputs.js";
import { Design, Outputs } from "/static/panes.js";
import { earlierTab, keepFocus, leave, resume } from "/static/place.js";
import Stage from "/static/stage.js";
import Start from "/static/start.js";
import Verdict from "/static/verdict.js";

export default {
  components: { Design, Icon, Inputs, Outputs, Questions, Stage, Start, Tabs, Verdict },
  props: { json: String, page: String },
  emits: ["act"],
  data: ({ json }) => ({ lit: null, dragged: false, earlier: earlierTab(JSON.parse(json).project) }),
  provide() {
    return { act: this.act, upload: this.upload, t: Vue.computed(() => this.view.t) };
  },
  computed: {
    view() {
      return JSON.parse(this.json);
    },
    // After a reload, nothing is shown or done until the server has found this tab again.
    isReady: ({ view, earlier }) => view.is_open && (!earlier || view.has_resumed),
    litElements() {
      return this.view.result?.checks.find((check) => check.key === this.lit)?.elements ?? [];
    },
    panes() {
      const { t, questions } = this.view;
      return ["questions", "inputs", "design", "outputs"].map((name) => ({
        name,
        label: t[name],
        count: name === "questions" ? questions.length : 0,
      }));
    },
  },
  watch: {
    view: {
      immediate: true,
      handler(view) {
        const verdict = view.result ? `${view.t[view.result.verdict]} · ` : "";
        document.title = view.is_start ? "fluecheck" : `${verdict}${view.model} · fluecheck`;
        if (view.opened) location.assign(`/?project=${view.opened}&lang=${view.language}`);
        this.$nextTick(keepFocus());
      },
    },
    "view.language": {
      immediate: true,
      handler(language) {
        document.documentElement.lang = language;
        // The cookie stands in for the token.
        history.replaceState(null, "", `/?project=${this.view.project ?? "none"}&lang=${language}`);
      },
    },
    isReady: {
      immediate: true,
      handler(isReady) {
        if (isReady) this.$nextTick(() => resume(this.view));
      },
    },
  },
  mounted() {
    addEventListener("keydown", this.shortcut);
    addEventListener("pagehide", () => {
      if (this.isReady) leave(this.view);
      navigator.sendBeacon(`/closed/${this.page}`);
    });
    addEventListener("pageshow", (event) => event.persisted && location.reload());
    if (this.earlier) this.act("resume", { tab: this.earlier });
  },
  methods: {
    act(name, details = {}) {
      this.$emit("act", { do: name, revision: this.view.revision, installation: this.view.position, ...details });
    },
    async upload(files, firm = false) {
      for (const [position, file] of files.entries()) {
        const refuse = (why) => this.act("not_uploaded", { name: file.name, why, is_further: position > 0 });
        const query = new URLSearchParams({ name: file.name, firm, further: position > 0 });
        if (file.size > this.view.most_bytes) refuse("too_large");
        else await fetch(`/drop/${this.view.tab}?${query}`, { method: "PUT", body: file }).catch(() => refuse("unreadable"));
      }
    },
    shortcut(event) {
      const key = event.key?.toLowerCase();
      const isTyping = event.target.dataset?.edited === "true" || event.target.matches?.("textarea");
      if (!(event.ctrlKey || event.metaKey) || isTyping || !this.isReady || !["z", "y"].includes(key)) return;
      event.preventDefault();
      this.act(key === "y" || event.shiftKey ? "redo" : "undo");
    },
    once(event) {
      // By the second click of a double click, or while Enter is held, the next question or section is there.
      const isAgain = event.type === "click" ? event.detail > 1 : event.repeat && (event.key === "Enter" || (event.key === " " && event.target.matches("button")));
      if (!isAgain || event.target.closest("header, canvas, summary, textarea")) return;
      event.preventDefault();
      event.stopPropagation();
    },
    drag(event) {
      this.dragged = this.isReady && event.dataTransfer.types.includes("Files");
    },
    drop(event) {
      this.dragged = false;
      if (this.isReady) this.upload([...event.dataTransfer.files]);
    },
  },
  template: `
    <div class="workspace" @click.capture="once" @keydown.capture="once" @dragover.prevent="drag" @drop.prevent="drop">
      <header>
        <img src="/static/icon.svg" alt="" width="26" height="26">
        <h1>fluecheck</h1>
        <span class="model">{{ view.model }}</span>
        <a v-if="!view.is_start" class="start" :href="'/?project=none&lang=' + view.language"><Icon name="folder" />{{ view.t.start }}</a>
        <div v-if="view.progress && view.is_open" class="progress" role="status">
          <progress :value="view.progress.done ?? undefined" :key="!view.progress.done" :aria-label="view.progress.text" />
          <span>{{ view.progress.text }}</span>
        </div>
        <button v-for="name in isReady ? ['undo', 'redo'] : []" class="quiet" :disabled="!view[name]" :title="view[name]" @click="act(name)">
          <Icon :name="name" />{{ view.t[name] }}
        </button>
        <div class="switch" role="group" :aria-label="view.t.language">
          <button v-for="(name, code) in { en: 'English', de: 'Deutsch' }" :lang="code" :title="name"
            :aria-pressed="code === view.language" @click="act('show', { language: code })">{{ code.toUpperCase() }}</button>
        </div>
      </header>
      <div class="notices" aria-live="polite" :tabindex="view.notices.length ? 0 : null">
        <div v-for="notice in view.notices" :key="notice.id" :class="['notice', notice.tone]">
          <Icon :name="notice.tone" />
          <div>
            <strong>{{ notice.title }}</strong>
            <ul v-if="notice.lines.length"><li v-for="line in notice.lines">{{ line }}</li></ul>
          </div>
          <button v-if="notice.can_close" class="quiet" :aria-label="view.t.close"
            @click="act('show', { dismiss: notice.id })"><Icon name="close" /></button>
        </div>
      </div>
      <Start v-if="view.is_start" :view="view" />
      <div v-else-if="isReady" class="main">
        <Verdict :view="view" v-model:lit="lit" />
        <Stage :view="view" :lit="litElements" />
        <section class="side">
          <Tabs :tabs="panes" :chosen="view.pane" panel="pane" @choose="(pane) => act('show', { pane })" />
          <div id="pane" class="pane" role="tabpanel" :aria-label="view.t[view.pane]" :key="view.pane + view.position">
            <Design v-if="view.pane === 'design'" :view="view" />
            <div v-else-if="view.position === null" class="empty">
              <p>{{ view.t.nothing_more }}</p>
              <div class="buttons"><button class="primary" @click="act('show', { pane: 'design' })">{{ view.t.design_one }}</button></div>
            </div>
            <Questions v-else-if="view.pane === 'questions'" :view="view" />
            <Inputs v-else-if="view.pane === 'inputs'" :view="view" />
            <Outputs v-else :view="view" />
          </div>
        </section>
      </div>
      <div v-else class="opening" role="status">
        <template v-if="view.progress || !view.notices.length">
          <progress :aria-label="view.model" /><span>{{ view.progress?.text }}</span>
        </template>
      </div>
      <div class="offline" role="alert"><p class="card">{{ view.t.offline }}</p></div>
      <div v-if="dragged" class="dropping" @dragleave="dragged = false">{{ view.t.drop_now }}</div>
    </div>`,
};
