// The start page: recent projects, the sample house, and the picker.
import { Icon } from "/static/parts.js";

export default {
  components: { Icon },
  inject: ["act", "t"],
  props: { view: Object },
  data: ({ view }) => ({ ticked: [], typed: view.folder }),
  watch: {
    "view.folder"(folder) {
      [this.ticked, this.typed] = [[], folder];
    },
  },
  template: `
    <div class="main begin">
      <section aria-labelledby="recent">
        <h2 id="recent">{{ t.recent }}</h2>
        <ul v-if="view.recent.length" class="rows">
          <li v-for="project in view.recent" :key="project.path">
            <button class="project" @click="act('reopen', { path: project.path })"><b>{{ project.name }}</b><small>{{ project.folder }}</small></button>
            <button class="quiet" :aria-label="t.forget + ': ' + project.name" :title="t.forget" @click="act('forget', { path: project.path })"><Icon name="close" /></button>
          </li>
        </ul>
        <p v-else>{{ t.no_recent }}</p>
        <button @click="act('sample')"><Icon name="home" />{{ t.sample }}</button>
      </section>
      <section aria-labelledby="picker">
        <h2 id="picker">{{ t.open_model }}</h2>
        <p>{{ t.open_hint }}</p>
        <div class="buttons">
          <button v-for="place in view.places" @click="act('browse', { path: place.path })">{{ place.name }}</button>
        </div>
        <form @submit.prevent="act('browse', { path: typed })">
          <button type="button" :disabled="!view.parent" :aria-label="t.up" :title="t.up" @click="act('browse', { path: view.parent })"><Icon name="up" /></button>
          <span class="entry"><input v-model="typed" :aria-label="t.folder" autocomplete="off" spellcheck="false"></span>
        </form>
        <ul v-if="view.entries.length" class="rows listing">
          <li v-for="entry in view.entries" :key="entry.path">
            <button v-if="entry.is_folder" @click="act('browse', { path: entry.path })"><Icon name="folder" />{{ entry.name }}</button>
            <label v-else><input v-model="ticked" type="checkbox" :value="entry.name">{{ entry.name }}</label>
          </li>
        </ul>
        <p v-else class="listing">{{ t.no_models_here }}</p>
        <p v-if="view.more">{{ view.more }}</p>
        <button class="primary" :disabled="!ticked.length" @click="act('open', { names: ticked })">{{ t.open }}</button>
      </section>
    </div>`,
};
