// The middle column: the house with its tools, or the drawings.
import { Icon, Tabs } from "/static/parts.js";

const PAUSE_MS = 300;

const Figure = {
  props: { svg: String },
  mounted() {
    const parsed = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    this.$watch("svg", (svg) => this.$el.replaceChildren(parsed(svg)), { immediate: true });
  },
  template: `<figure />`,
};

export default {
  components: { SvgFigure: Figure, Icon, Tabs },
  inject: ["act", "t"],
  props: { view: Object, lit: Array },
  data: () => ({ picked: null, elements: [], isListed: false, isBlind: false, isDrawn: false, drawings: null, temperature: null }),
  computed: {
    stage: ({ view }) => view.stage,
    tabs: ({ t }) => ["house", "drawings"].map((name) => ({ name, label: t[name] })),
    chosen: ({ elements, picked }) => elements.find((element) => element.guid === picked),
    isKnown: ({ stage, chosen }) => [chosen.guid, chosen.whole].some((guid) => stage.solid?.includes(guid)),
    isMarked: ({ stage, chosen }) => [chosen.guid, chosen.whole].find((guid) => stage.marked?.includes(guid)),
    storeys({ elements }) {
      const upwards = [...elements].sort((a, b) => a.centre[2] - b.centre[2]);
      const sorted = [...elements].sort((a, b) => a.name.localeCompare(b.name) || a.centre[0] - b.centre[0] || a.centre[1] - b.centre[1]);
      return [...new Set(upwards.map((one) => one.storey))].map((name) => ({ name, elements: sorted.filter((one) => one.storey === name) }));
    },
    roles: ({ stage, chosen }) => ["flue", ...(stage.can_join ? ["part"] : []), "appliance", ...(chosen.kind.startsWith("IfcWall") ? ["wall"] : [])],
    design: ({ view }) => view.design,
    heat: ({ stage, design, temperature }) => (stage.shows_temperature && !design && !stage.is_wall ? temperature : null),
  },
  watch: {
    view: { handler: "refresh", immediate: true },
    lit: "refresh",
    picked: "refresh",
  },
  async mounted() {
    const { House } = await import("/static/house.js"); // The verdict does not wait for three.js.
    try {
      this.house = new House(this.$refs.canvas, this.clicked);
    } catch {
      this.isBlind = true;
    }
    this.refresh();
  },
  methods: {
    async refresh() {
      // Until the next drawing is there, the last one stays.
      this.drawings = this.stage.drawings ?? (this.stage.shows_drawings ? this.drawings : null);
      this.temperature = this.stage.temperature ?? (this.stage.shows_temperature ? this.temperature : null);
      if (!this.stage.origin) return;
      const { view, stage, design, heat, lit, picked } = this;
      const turn = (this.turn = {});
      const batches = await Promise.all(stage.batches.map(this.fetched));
      const extras = await Promise.all([design?.map, design?.solids].map((name) => name && this.fetched(name)));
      if (turn !== this.turn) return;
      if (this.batches !== stage.batches.join()) {
        this.batches = stage.batches.join();
        this.elements = Vue.markRaw(batches.flat().map(({ points, ...element }) => element));
      }
      this.house?.show({ model: view.export, place: view.position, stage, batches, design, extras, heat, lit, picked });
      this.isDrawn = !!(this.house && stage.frame);
      if (stage.holds_back && (this.house || this.isBlind)) requestAnimationFrame(() => setTimeout(this.act, PAUSE_MS, "show", { details: true }));
    },
    fetched(name) {
      if (this.model !== this.view.export) [this.model, this.cache] = [this.view.export, {}];
      return (this.cache[name] ??= fetch(`/data/${name}?project=${this.view.project}`).then((answer) => answer.json()));
    },
    clicked({ guid, at }) {
      if (at) this.act("place", { at });
      this.picked = guid ?? null;
    },
    where({ centre }) {
      const figures = centre.map((metres) => metres.toLocaleString(this.view.language, { minimumFractionDigits: 2, useGrouping: false }));
      return `x ${figures[0]}  y ${figures[1]}  z ${figures[2]} m`;
    },
    mark(role) {
      this.act("mark", { elements: [this.picked], role });
      [this.picked, this.isListed] = [null, false];
    },
  },
  template: `
    <section class="stage" @keydown.esc="picked = null">
      <Tabs :tabs="tabs" :chosen="stage.shows_drawings ? 'drawings' : 'house'" panel="stage"
        @choose="(name) => act('show', { drawings: name === 'drawings' })" />
      <div id="stage" role="tabpanel" :aria-label="stage.shows_drawings ? t.drawings : t.house">
        <div v-show="!stage.shows_drawings" class="house" :data-drawn="isDrawn" :data-elements="elements.length">
          <canvas ref="canvas" tabindex="0" role="application" :aria-label="t.house + '. ' + t.scene_help" :class="{ placing: design }" />
          <p v-if="isBlind" class="empty">{{ t.no_webgl }}</p>
          <div class="tools">
            <button v-if="view.position !== null && !design && !stage.is_wall" :aria-pressed="stage.shows_temperature"
              @click="act('show', { temperature: !stage.shows_temperature })"><Icon name="heat" />{{ t.temperature }}</button>
            <div v-if="design" class="switch">
              <button :aria-pressed="design.shows_map" @click="act('show', { map: true })">{{ t.roof_map }}</button>
              <button :aria-pressed="!design.shows_map" @click="act('show', { map: false })">{{ t.on_floor }}</button>
            </div>
            <button v-else :aria-expanded="isListed" @click="isListed = !isListed; picked = null">{{ t.elements }}</button>
            <button :aria-label="t.whole_house" :title="t.whole_house" @click="house?.reset()"><Icon name="home" /></button>
          </div>
          <div v-if="(chosen || isListed) && !design" class="picked card">
            <select v-if="isListed" v-model="picked" :aria-label="t.elements">
              <option :value="null">{{ t.choose }}</option>
              <optgroup v-for="storey in storeys" :label="storey.name ?? t.no_storey">
                <option v-for="element in storey.elements" :value="element.guid">{{ element.name }} · {{ element.kind }} · {{ where(element) }}</option>
              </optgroup>
            </select>
            <div v-else class="title">
              <div><b>{{ chosen.name }}</b><small>{{ chosen.kind }}</small></div>
              <button class="quiet" :aria-label="t.close" @click="picked = null"><Icon name="close" /></button>
            </div>
            <small v-if="chosen">{{ chosen.storey ?? t.no_storey }} · {{ where(chosen) }}</small>
            <button v-if="chosen && isMarked" @click="act('unmark', { element: isMarked })">{{ t.unmark }}</button>
            <p v-else-if="chosen && isKnown">{{ t.is_known }}</p>
            <div v-else-if="chosen" class="choices"><button v-for="role in roles" @click="mark(role)">{{ t["mark_" + role] }}</button></div>
          </div>
          <div class="foot">
            <div v-if="heat" class="legend card">
              <template v-if="heat.points">
                <b>{{ t.temperature }}</b>
                <div class="ramp"><span>{{ heat.ends[0] }}</span><i /><span>{{ heat.ends[1] }}</span></div>
                <small>{{ heat.title }}</small>
              </template>
              <template v-else>{{ t.no_temperature }}</template>
            </div>
            <div v-if="design?.legend && design.shows_map" class="legend card">
              <b>{{ design.map_title }}</b>
              <div class="swatches"><span v-for="[colour, text] in design.legend"><i :style="{ background: colour }" />{{ text }}</span></div>
            </div>
            <p v-if="stage.is_meshing || !stage.origin" class="hint busy" role="status">{{ t.meshing }}</p>
            <p v-else-if="stage.axis?.lift && !design" class="hint">{{ t.outlet_moved }}</p>
            <p v-else class="hint">{{ design ? t.place_hint : t.pick_hint }}</p>
          </div>
        </div>
        <div v-if="stage.shows_drawings" class="drawings" tabindex="0" role="group" :aria-label="t.drawings">
          <progress v-if="!drawings" :aria-label="t.drawings" />
          <p v-else-if="!drawings.length" class="empty">{{ t.no_drawings }}</p>
          <SvgFigure v-for="svg in drawings" :svg="svg" />
        </div>
      </div>
    </section>`,
};
