// A field, and the questions. What is being typed stays, whatever the server sends meanwhile.
import { Icon, Mark } from "/static/parts.js";

const MOST_BUTTONS = 6;

export const Entry = {
  inject: ["t"],
  props: { field: Object, id: String, handled: Number, eager: Boolean },
  emits: ["enter"],
  data: () => ({ draft: null, sent: false }),
  watch: {
    handled() {
      if (this.sent) [this.draft, this.sent] = [null, false];
    },
    // What was being typed for one wall must not go to the next that takes its row.
    "field.place"(now, before) {
      if (!now.startsWith(before)) this.draft = null;
    },
  },
  computed: {
    options: ({ field }) => (!field.text || field.choices.includes(field.text) ? field.choices : [field.text, ...field.choices]),
    // A text that ends in a unit of its own gets no second one.
    hasUnit: ({ field, draft }) => field.unit && /(^|\d\W*)$/.test(draft ?? field.text),
    shared: ({ field, id }) => ({ id, "aria-invalid": !!field.fault, "aria-describedby": `${id}:about` }),
  },
  methods: {
    type(event) {
      [this.draft, this.sent] = [event.target.value, false];
    },
    send() {
      if (this.draft === null || this.sent) return;
      this.sent = true;
      this.$emit("enter", this.draft);
    },
    confirm() {
      if (this.field.fault && this.draft === null) [this.draft, this.sent] = [this.field.text, false];
      this.send();
    },
    pick(event) {
      this.type(event);
      // Arrow keys change a closed list's value. They must not answer a question on the way.
      if (this.eager || !this.byKey) this.send();
    },
  },
  template: `
    <select v-if="field.choices.length" v-bind="shared" :value="draft ?? field.text" :class="{ unset: !(draft ?? field.text) }"
      @change="pick" @keydown="byKey = true" @pointerdown="byKey = false" @keyup.enter="send" @blur="send">
      <option value="">{{ field.question ? t.choose : field.text ? t.not_given : field.used }}</option>
      <option v-for="choice in options" :value="choice">{{ choice }}</option>
    </select>
    <span v-else :class="['entry', { wrong: field.fault }]">
      <input v-bind="shared" :type="field.is_date ? 'date' : 'text'" :value="draft ?? field.text" :placeholder="field.question ? '' : field.used" autocomplete="off"
        spellcheck="false" :data-edited="draft !== null && !sent" :data-place="field.place" @input="type" @change="field.is_date && !byKey && send()"
        @keydown="byKey = true" @pointerdown="byKey = false" @keydown.enter="confirm" @blur="send" @keydown.esc="draft = null">
      <span v-if="hasUnit" class="unit">{{ field.unit }}</span>
    </span>`,
};

export const Question = {
  components: { Entry, Icon },
  inject: ["act", "t"],
  props: { field: Object, handled: Number, action: String },
  computed: {
    id: ({ field }) => `question:${field.path}`,
    hasButtons: ({ field }) => field.choices.length > 0 && field.choices.length <= MOST_BUTTONS,
  },
  methods: {
    enter(text) {
      this.act(this.action, { path: this.field.path, installation: this.field.installation, text });
    },
  },
  template: `
    <li class="question" :data-path="field.path">
      <label :id="id + ':text'" :for="id">{{ field.question }}</label>
      <div v-if="hasButtons" class="choices" role="group" :aria-labelledby="id + ':text'">
        <button v-for="choice in field.choices" @click="enter(choice)">{{ field.shown[choice] }}</button>
      </div>
      <div v-else-if="!field.is_table" :class="['answer', { long: field.is_long }]">
        <Entry :field="field" :id="id" :handled="handled" @enter="enter" />
        <button v-if="field.example" class="example" @mousedown.prevent @click="enter(field.example)">
          {{ t.use_example }} <b>{{ field.shown[field.example] }}</b>
        </button>
      </div>
      <button v-if="(field.is_table || field.is_list) && action === 'enter'" class="link" @click="act('show', { field: field.path })">{{ t.go_to }}</button>
      <p v-if="field.fault" :id="id + ':about'" class="fault" role="alert"><Icon name="error" />{{ field.fault }}</p>
    </li>`,
};

export const Questions = {
  components: { Mark, Question },
  inject: ["act", "t"],
  props: { view: Object },
  template: `<div>
      <ol v-if="view.questions.length" class="questions">
        <Question v-for="field in view.questions" :key="field.path" :field="field" :handled="view.handled" action="enter" />
      </ol>
      <div v-else class="empty">
        <h2>{{ view.further.length ? t.verdict_answered : t.all_answered }}</h2>
        <p>{{ t.all_answered_more }}</p>
        <div class="buttons">
          <button class="primary" @click="act('show', { pane: 'outputs' })">{{ t.outputs }}</button>
          <button @click="act('show', { pane: 'inputs' })">{{ t.inputs }}</button>
        </div>
      </div>
      <section v-if="view.further.length" id="further">
        <h3>{{ t.further }}</h3>
        <p>{{ t.may_be_left }}</p>
        <template v-for="group in view.further" :key="group.title">
          <h4>{{ group.title }}</h4>
          <ul>
            <Question v-for="field in group.questions" :key="field.path" :field="field" :handled="view.handled" action="enter" />
          </ul>
        </template>
      </section>
      <p v-if="view.answers_file" class="aside">{{ t.saved_in }} {{ view.answers_file }}</p>
    </div>`,
};
