// The page. It draws the view that the server sends, and sends back what the user does.
// Every text is set as text; only the server's own SVG goes through setHTML, which sanitises it.
import { Icon, Tabs } from "/static/parts.js";
import { Questions } from "/static/form.js";
import { Inputs } from "/static/inputs.js";
import { Design, Outputs } from "/static/panes.js";
import Stage from "/static/stage.js";
import Verdict from "/static/verdict.js";

export default {
  components: { Design, Icon, Inputs, Outputs, Questions, Stage, Tabs, Verdict },
  props: { json: String },
  emits: ["act"],
  data: () => ({ lit: null, dragged: false }),
  provide() {
    return { act: this.act, upload: this.upload, t: Vue.computed(() => this.view.t) };
  },
  computed: {
    view() {
      return JSON.parse(this.json);
    },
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
        document.title = `${verdict}${view.model} · fluecheck`;
      },
    },
    "view.language": {
      immediate: true,
      handler(language) {
        document.documentElement.lang = language;
        history.replaceState(null, "", `/?lang=${language}`); // The cookie stands in for the token.
      },
    },
  },
  mounted() {
    addEventListener("keydown", this.shortcut);
  },
  methods: {
    act(name, details = {}) {
      this.$emit("act", { do: name, revision: this.view.revision, installation: this.view.position, ...details });
    },
    async upload(files, firm = false) {
      for (const file of files) {
        if (file.size > this.view.most_bytes) this.act("too_large", { name: file.name });
        else await fetch(`/drop/${this.view.tab}?name=${encodeURIComponent(file.name)}&firm=${firm}`, { method: "PUT", body: file });
      }
    },
    shortcut(event) {
      const key = event.key?.toLowerCase();
      const isTyping = event.target.dataset?.edited === "true";
      if (!(event.ctrlKey || event.metaKey) || isTyping || !["z", "y"].includes(key)) return;
      event.preventDefault();
      this.act(key === "y" || event.shiftKey ? "redo" : "undo");
    },
    once(event) {
      // By the second click of a double click, or while Enter is held, the next question or section is there.
      const isAgain = event.type === "click" ? event.detail > 1 : event.repeat && event.key === "Enter";
      if (!isAgain || event.target.closest("header, canvas, summary")) return;
      event.preventDefault();
      event.stopPropagation();
    },
    drag(event) {
      this.dragged = event.dataTransfer.types.includes("Files");
    },
    drop(event) {
      this.dragged = false;
      this.upload([...event.dataTransfer.files]);
    },
  },
  template: `
    <div class="workspace" @click.capture="once" @keydown.capture="once" @dragover.prevent="drag" @drop.prevent="drop">
      <header>
        <img src="/static/icon.svg" alt="" width="26" height="26">
        <h1>fluecheck</h1>
        <span class="model">{{ view.model }}</span>
        <div v-if="view.progress && view.is_open" class="progress" role="status">
          <progress :value="view.progress.done ?? undefined" :key="!view.progress.done" :aria-label="view.progress.text" />
          <span>{{ view.progress.text }}</span>
        </div>
        <button v-for="name in ['undo', 'redo']" class="quiet" :disabled="!view[name]" :title="view[name]" @click="act(name)">
          <Icon :name="name" />{{ view.t[name] }}
        </button>
        <div class="switch" role="group" :aria-label="view.t.language">
          <button v-for="(name, code) in { en: 'English', de: 'Deutsch' }" :lang="code" :aria-label="name"
            :aria-pressed="code === view.language" @click="act('show', { language: code })">{{ code.toUpperCase() }}</button>
        </div>
      </header>
      <div class="notices" aria-live="polite">
        <div v-for="notice in view.notices" :key="notice.name" :class="['notice', notice.tone]">
          <Icon :name="notice.tone" />
          <div>
            <strong>{{ notice.title }}</strong>
            <ul v-if="notice.lines.length"><li v-for="line in notice.lines">{{ line }}</li></ul>
          </div>
          <button v-if="notice.name !== 'trouble'" class="quiet" :aria-label="view.t.close"
            @click="act('show', { dismiss: notice.name })"><Icon name="close" /></button>
        </div>
      </div>
      <main v-if="view.is_open">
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
      </main>
      <div v-else class="opening" role="status">
        <template v-if="view.progress || !view.notices.length">
          <progress :aria-label="view.model" /><span>{{ view.progress?.text }}</span>
        </template>
      </div>
      <div v-if="dragged" class="dropping" @dragleave="dragged = false">{{ view.t.drop_now }}</div>
    </div>`,
};
