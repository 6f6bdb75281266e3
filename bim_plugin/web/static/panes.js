// The panes for outputs and for designing a flue.
import { Firm } from "/static/firm.js";
import { Entry, Question } from "/static/form.js";
import { Icon } from "/static/parts.js";

export const Outputs = {
  components: { Firm, Icon },
  inject: ["act", "t", "upload"],
  props: { view: Object },
  watch: {
    "view.outputs"(now, before) {
      const fresh = now.find((output) => output.fresh > Math.max(...before.map((one) => one.fresh)));
      const [only, ...others] = fresh?.files.filter((file) => fresh.written.includes(file.name)) ?? [];
      const href = fresh?.whole ?? (others.length ? null : only?.link);
      if (href) Object.assign(document.createElement("a"), { href, download: "" }).click();
    },
  },
  methods: {
    async chosen(event) {
      await this.upload([...event.target.files]);
      event.target.value = "";
    },
  },
  template: `<div class="outputs">
      <div v-for="(output, position) in view.outputs" :key="output.kind" class="output" :data-kind="output.kind">
        <div><h3>{{ output.title }}</h3><p>{{ output.about }}</p></div>
        <button v-if="output.can_make" :class="{ primary: !position }" :aria-label="t.make + ': ' + output.title"
          @click="act('export', { kind: output.kind })">{{ t.make }}</button>
        <ul v-if="output.files.length">
          <li v-if="output.whole"><a :href="output.whole" download><Icon name="download" /><b>{{ t.download_all }}</b></a></li>
          <li v-for="file in output.files" :key="file.name" :class="file.standing">
            <a v-if="file.link" :href="file.link" download :title="t.download"><Icon name="download" />{{ file.name }}</a>
            <s v-else>{{ file.name }}</s>
            <small v-if="file.remark">{{ file.remark }}</small>
          </li>
          <li v-for="note in output.notes" class="note">{{ note }}</li>
        </ul>
      </div>
      <p class="aside">{{ t.written_to }} {{ view.folder }}</p>
      <h3>{{ t.site_files }}</h3>
      <div class="drop">
        <p>{{ t.drop_here }}</p>
        <button @click="$refs.file.click()"><Icon name="upload" />{{ t.choose_file }}</button>
        <input ref="file" type="file" multiple hidden @change="chosen">
      </div>
      <div v-for="file in view.dropped" class="dropped">
        <span>{{ file.title }} <b v-if="file.is_missing" class="missing">{{ t.missing }}</b></span>
        <button class="quiet" :aria-label="t.remove + ': ' + file.title" :title="t.remove" @click="act('detach', { name: file.name })"><Icon name="remove" /></button>
      </div>
      <Firm :firm="view.firm" />
    </div>`,
};

export const Design = {
  components: { Entry, Icon, Question },
  inject: ["act", "t"],
  props: { view: Object },
  data: () => ({ x: "", y: "" }),
  computed: {
    design: ({ view }) => view.design,
    at: ({ design }) => design.at.join(" "),
  },
  watch: {
    "design.needs_update": {
      immediate: true,
      handler(isNeeded) {
        if (isNeeded) this.act("map");
      },
    },
    at: {
      immediate: true,
      handler() {
        [this.x = "", this.y = ""] = this.design.at;
      },
    },
  },
  methods: {
    take(at) {
      this.act("place", { at });
    },
    search() {
      this.act("show", { map: false });
      this.act("places");
    },
  },
  template: `<div class="design">
      <div>
        <label v-for="chosen in design.chosen" class="inline">{{ chosen.label }}
          <select :value="chosen.text" @change="act('plan', { path: chosen.path, text: $event.target.value })">
            <option value="">{{ chosen.unset }}</option>
            <option v-for="choice in chosen.choices" :value="choice">{{ choice }}</option>
          </select>
        </label>
        <label v-if="design.floors.length > 1" class="inline">{{ t.floor }}
          <select :value="design.floor" @change="act('map', { level: +$event.target.value })">
            <option v-for="floor in design.floors" :value="floor.level">{{ floor.text }}</option>
          </select>
        </label>
        <div v-for="field in design.answered" :key="field.path" class="inline">
          <label :for="'plan:' + field.path">{{ field.label }}</label>
          <Entry :field="field" :id="'plan:' + field.path" :handled="view.handled" eager @enter="(text) => act('plan', { path: field.path, text })" />
          <p v-if="field.fault" :id="'plan:' + field.path + ':about'" class="fault" role="alert"><Icon name="error" />{{ field.fault }}</p>
        </div>
        <form class="pair" @submit.prevent="act('place', { at: [x, y] })">
          <label class="entry"><span class="unit">x</span><input id="place:x" v-model="x" :data-edited="x !== (design.at[0] ?? '')" required><span class="unit">m</span></label>
          <label class="entry"><span class="unit">y</span><input id="place:y" v-model="y" :data-edited="y !== (design.at[1] ?? '')" required><span class="unit">m</span></label>
          <button>{{ t.propose }}</button>
        </form>
        <button v-if="design.has_modelled" @click="act('place', { at: null })">{{ t.model_place }}</button>
      </div>
      <div v-if="design.places.length || design.can_search || design.no_places" class="places">
        <h3 v-if="design.places.length">{{ t.best_places }}</h3>
        <button v-for="place in design.places" :aria-pressed="place.is_taken" @click="take(place.at)">
          <b>{{ place.number }}</b><span><strong>{{ place.title }}</strong>{{ place.reasons }}</span>
        </button>
        <p v-if="design.no_places" class="aside">{{ design.no_places }}</p>
        <button v-if="design.can_search" @click="search">{{ t.find_places }}</button>
      </div>
      <div v-if="design.fault">
        <p class="fault" role="alert"><Icon name="error" />{{ design.fault }}</p>
        <button v-if="design.move_to" class="link" @click="take(design.move_to)">{{ t.move_there }}</button>
      </div>
      <div v-else-if="design.verdict" id="proposal" aria-live="polite">
        <div class="title">
          <h3>{{ design.title }}</h3>
          <button v-if="design.can_save" class="primary" @click="act('adopt', { at: [x, y] })">{{ t.save_flue }}</button>
        </div>
        <p v-if="design.can_save && design.overwrites" class="aside">{{ design.overwrites }}</p>
        <button v-if="design.move_to" class="link" @click="take(design.move_to)">{{ t.move_there }}</button>
        <ul class="sentences"><li v-for="sentence in design.sentences">{{ sentence }}</li></ul>
      </div>
      <div v-else-if="!design.questions.length"><h3>{{ t.design_intro }}</h3></div>
      <ol v-if="design.questions.length" class="questions">
        <Question v-for="field in design.questions" :key="field.path" :field="field" :handled="view.handled" action="plan" />
      </ol>
      <p v-if="design.map_note" class="aside">{{ design.map_note }}</p>
    </div>`,
};
