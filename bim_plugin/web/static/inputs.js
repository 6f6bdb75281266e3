// The pane of inputs: its steps, the rows of the open one, and the variants.
import { Shelf } from "/static/firm.js";
import { Entry } from "/static/form.js";
import { Icon, Mark } from "/static/parts.js";

const STATUSES = { done: "pass", open: "incomplete", wrong: "fail", optional: "not_checked" };

const Steps = {
  components: { Mark },
  inject: ["act", "t"],
  props: { view: Object },
  data: () => ({ STATUSES }),
  computed: {
    needed: ({ view }) => view.steps.filter((step) => step.state),
    offered: ({ view }) => view.steps.filter((step) => !step.state),
  },
  methods: {
    pick(event, action, name) {
      if (event.target.value) this.act(action, { [name]: event.target.value });
      event.target.value = "";
    },
  },
  template: `<nav class="steps">
      <button v-for="step in needed" :key="step.name" :id="'step:' + step.name" :title="step.about"
        :aria-current="step.name === view.step ? 'step' : null" @click="act('show', { step: step.name })">
        <Mark :status="STATUSES[step.state]" :label="step.about" />{{ step.title }}
      </button>
      <select v-if="offered.length" :aria-label="t.forms_more_steps" @change="pick($event, 'show', 'step')">
        <option value="">{{ t.forms_more_steps }}</option>
        <option v-for="step in offered" :value="step.name">{{ step.title }}</option>
      </select>
      <select v-if="view.kinds.length" id="kind" :aria-label="t.forms_start" @change="pick($event, 'start', 'kind')">
        <option value="">{{ t.forms_start }}</option>
        <option v-for="kind in view.kinds" :value="kind.name" :title="kind.about">{{ kind.title }}</option>
      </select>
    </nav>`,
};

const Variants = {
  components: { Icon, Mark },
  inject: ["act", "t"],
  props: { variants: Object },
  template: `<div id="variants">
      <div v-for="(column, position) in variants.columns" class="variant">
        <Mark :status="column.status ?? 'not_applicable'" />
        <div><b>{{ column.letter }} · {{ column.name }}</b><small>{{ column.text }}</small></div>
        <button v-if="column.can_adopt" @click="act('adopt_variant', { position: position - 1 })">{{ t.forms_variant_adopt }}</button>
      </div>
      <table v-if="variants.columns?.length > 1">
        <tr><th>{{ t.margin }}</th><th v-for="column in variants.columns" scope="col">{{ column.letter }}</th></tr>
        <tr v-for="line in variants.margins">
          <th scope="row">{{ line.title }}</th>
          <td v-for="figure in line.figures" :class="figure.status">{{ figure.text }}</td>
        </tr>
      </table>
      <p class="aside">{{ variants.note }}</p>
      <div v-if="variants.further?.length" class="choices" role="group" :aria-label="t.forms_variant_add">
        <button v-for="option in variants.further" @click="act('choose', { row: 'variants', option })"><Icon name="add" />{{ option }}</button>
      </div>
    </div>`,
};

export const Inputs = {
  components: { Entry, Icon, Shelf, Steps, Variants },
  inject: ["act", "t"],
  props: { view: Object },
  mounted() {
    this.seek();
  },
  updated() {
    this.seek();
  },
  methods: {
    seek() {
      const [number, path] = this.view.sought;
      if (number === (Inputs.found ?? 0)) return;
      Inputs.found = number;
      const target = document.getElementById(`field:${path}`);
      target?.scrollIntoView({ block: "center" });
      target?.focus();
    },
  },
  template: `<div class="form">
      <Steps :view="view" />
      <Shelf v-if="view.shelf && view.firm.shelves" :key="view.step" :shelf="view.firm.shelves[view.shelf.name]" :kept-as="view.shelf.kept_as" />
      <Variants v-if="view.variants" :variants="view.variants" />
      <p v-if="view.step === 'answers' && !view.rows.length" class="aside">{{ t.forms_no_answers }}</p>
      <div v-for="row in view.rows" :key="row.kind + row.path" :class="['line', 'is-' + row.kind, 'depth-' + row.depth, { gap: row.has_gap }]"
        :style="{ '--depth': row.depth }">
        <template v-if="row.field">
          <div class="about">
            <label :for="'field:' + row.path">{{ row.label }}</label>
            <small v-if="row.hint">{{ row.hint }}</small>
            <small v-if="!row.field.fault" :id="'field:' + row.path + ':about'" :class="row.field.origin" :title="row.field.source">
              {{ row.has_gap ? t.open_question : row.field.source }}
            </small>
          </div>
          <div :class="['control', { long: row.field.is_long || row.field.choices.length }]">
            <span v-if="row.field.is_table">{{ row.field.text }}</span>
            <Entry v-else :field="row.field" :id="'field:' + row.path" :handled="view.handled" eager
              @enter="(text) => act('enter', { path: row.path, installation: row.field.installation, text })" />
          </div>
          <button v-if="row.kind === 'answer'" class="quiet" :aria-label="t.forms_take_back + ': ' + row.label" :title="t.forms_take_back"
            @click="act('take_back', { path: row.path })"><Icon name="close" /></button>
          <p v-if="row.field.fault" :id="'field:' + row.path + ':about'" class="fault" role="alert"><Icon name="error" />{{ row.field.fault }}</p>
          <div v-else-if="row.doubt" class="doubt">
            <p>{{ row.doubt.question }}</p>
            <div v-if="!row.field.choices.length" class="choices">
              <button v-for="text in row.doubt.choices.length ? row.doubt.choices : [row.doubt.example].filter(Boolean)"
                @click="act('enter', { path: row.path, text })">{{ row.doubt.shown[text] }}</button>
            </div>
          </div>
        </template>
        <h3 v-else-if="row.kind === 'group'">{{ row.label }}</h3>
        <template v-else-if="row.kind === 'options'">
          <span class="about">{{ row.label }}</span>
          <div class="choices" role="group" :aria-label="row.label">
            <button v-for="option in row.options" :class="{ primary: option.is_chosen }" :aria-pressed="option.is_chosen"
              @click="act('choose', { row: row.path, option: option.text })">{{ option.text }}</button>
          </div>
        </template>
        <button v-else-if="row.kind === 'add'" class="link" @click="act('add', { path: row.path })"><Icon name="add" />{{ t.add }}: {{ row.label }}</button>
        <button v-else-if="row.kind === 'more'" class="link" :aria-expanded="row.is_open" @click="act('show', { fold: row.path })">
          {{ row.is_open ? t.fewer : t.more + " (" + row.number + ")" }}
        </button>
        <template v-else>
          <button :id="'field:' + row.path" class="heading" :aria-expanded="row.is_open" @click="act('show', { fold: row.path })">
            <Icon name="fold" /><span>{{ row.label }}</span><small v-if="row.has_gap">{{ t.open_question }}</small>
          </button>
          <button v-if="row.kind === 'entry'" class="quiet" :aria-label="t.remove + ': ' + row.label" :title="t.remove"
            @click="act('remove', { path: row.path })"><Icon name="remove" /></button>
        </template>
      </div>
      <p class="aside">{{ t.take_back }}</p>
    </div>`,
};
