// Icons, the mark of a status, and a row of tabs.
const PATHS = {
  pass: "m5 12.5 4.5 4.5L19 7.5",
  fail: "m6.5 6.5 11 11m0-11-11 11",
  incomplete: "M8.5 9a3.5 3.5 0 1 1 5.2 3c-1.1.7-1.7 1.3-1.7 2.5M12 18.5v.1",
  not_checked: "",
  not_applicable: "M7 12h10",
  close: "m6 6 12 12M18 6 6 18",
  undo: "M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3",
  redo: "m15 5 5 5-5 5m5-5H10a5 5 0 0 0 0 10h3",
  fold: "m9 6 6 6-6 6",
  add: "M12 5v14M5 12h14",
  remove: "M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13",
  download: "M12 4v11m-5-5 5 5 5-5M5 20h14",
  upload: "M12 16V5m-5 5 5-5 5 5M5 20h14",
  folder: "M3 6h6l2 2h10v11H3z",
  up: "M12 19V5m-6 6 6-6 6 6",
  home: "m3 11 9-7 9 7M6 9v11h12V9",
  heat: "M10 14V5a2 2 0 0 1 4 0v9a4 4 0 1 1-4 0",
  info: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 8v5m0-8v.1",
  wait: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 4v5l3 2",
  error: "M12 4 2.5 20h19zm0 6v4m0 3v.1",
};

export const Icon = {
  props: { name: String },
  computed: { path: ({ name }) => PATHS[name] },
  template: `<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path :d="path" /></svg>`,
};

export const Mark = {
  components: { Icon },
  inject: ["t"],
  props: { status: String, label: String },
  template: `<span :class="['mark', status]" role="img" :aria-label="label ?? t[status]" :title="label ?? t[status]"><Icon :name="status" /></span>`,
};

export const Tabs = {
  props: { tabs: Array, chosen: String, panel: String },
  emits: ["choose"],
  methods: {
    step(position, by) {
      const next = (position + by + this.tabs.length) % this.tabs.length;
      this.$el.children[next].focus();
      this.$emit("choose", this.tabs[next].name);
    },
  },
  template: `<div class="tabs" role="tablist">
      <button v-for="(tab, position) in tabs" :key="tab.name" role="tab" :aria-selected="tab.name === chosen"
        :aria-controls="panel" :tabindex="tab.name === chosen ? 0 : -1" @click="$emit('choose', tab.name)"
        @keydown.left="step(position, -1)" @keydown.right="step(position, 1)">
        {{ tab.label }}<span v-if="tab.count" class="count">{{ tab.count }}</span>
      </button>
    </div>`,
};
