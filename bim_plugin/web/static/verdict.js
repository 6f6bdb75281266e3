// The left column: the verdict, the checklist with each check, its margin and cures, and the caveats.
import { Icon, Mark } from "/static/parts.js";

export default {
  components: { Icon, Mark },
  inject: ["act", "t"],
  props: { view: Object, lit: String },
  emits: ["update:lit"],
  computed: { result: ({ view }) => view.result },
  methods: {
    checksOf(item) {
      return this.result.checks.filter((check) => check.item === item.id);
    },
  },
  template: `
    <section class="findings" :aria-label="t.checks">
      <label v-if="view.installations.length > 1 && !result.is_proposal" class="stacked chooser">{{ t.installation }}
        <select :value="view.position" @change="act('show', { position: +$event.target.value })">
          <option v-for="(name, position) in view.installations" :value="position">{{ name }}</option>
        </select>
      </label>
      <div v-if="!result" class="verdict none">
        <h2>{{ t.nothing_found }}</h2>
        <p>{{ view.design ? t.nothing_more : t.or_pick }}</p>
      </div>
      <template v-else>
        <div :class="['verdict', result.verdict]" role="status">
          <Mark :status="result.verdict" aria-hidden="true" />
          <div>
            <h2><span id="verdict">{{ t[result.verdict] }}</span>
              <small v-if="result.preliminary">{{ result.preliminary }}</small></h2>
            <p id="extent">{{ result.extent }}</p>
            <p class="name">{{ result.is_proposal ? t.proposal : view.name }}</p>
            <p>{{ result.summary }}</p>
          </div>
        </div>
        <div class="scroll">
          <div v-for="entry in result.refused" :key="entry.path" class="refused">
            <p class="fault"><Icon name="error" />{{ entry.text }}</p>
            <button v-if="!result.is_proposal" class="link" @click="act('show', { field: entry.path })">{{ t.go_to }}</button>
            <button class="link" @click="act('show', { discard: entry.path })">{{ t.discard }}</button>
          </div>
          <details v-if="result.stove" id="stove" open>
            <summary><Icon name="fold" />{{ t.stove }}</summary>
            <ul><li v-for="line in result.stove.lines">{{ line }}</li></ul>
            <button v-if="result.stove.id" class="primary" @click="act('cure', { cure: result.stove.id })">{{ t.take_stove }}</button>
          </details>
          <h3 class="columns"><span>{{ t.checklist }}</span><span>{{ t.margin }}</span></h3>
          <section v-for="item in result.items" :key="item.id" :id="'item:' + item.id" class="item">
            <h4 :class="item.status"><Mark :status="item.status" /><span>{{ item.title }}</span><small>{{ t[item.status] }}</small></h4>
            <p v-if="item.remark" class="remark">{{ item.remark }}</p>
            <ul class="checks">
              <li v-for="check in checksOf(item)" :key="check.key" :class="[check.status, { lit: check.key === lit }]">
                <button class="check" :aria-expanded="check.key === lit" @click="$emit('update:lit', check.key === lit ? null : check.key)">
                  <Mark :status="check.status" /><span>{{ check.title }}</span><b>{{ check.margin }}</b>
                </button>
                <div v-if="check.key === lit" class="figures">
                  <dl v-if="check.value">
                    <div><dt>{{ t.value }}</dt><dd>{{ check.value }}</dd></div>
                    <div><dt>{{ t.limit }}</dt><dd>{{ check.limit }}</dd></div>
                  </dl>
                  {{ check.source }}
                </div>
                <p v-if="check.status === 'fail' && result.is_searching" class="cure busy">{{ t.searching }}</p>
                <div v-for="cure in check.cures" class="cure">
                  <span>{{ cure.text }}</span>
                  <button v-if="cure.id" :aria-label="t.apply + ': ' + cure.text" @click="act('cure', { cure: cure.id })">{{ t.apply }}</button>
                </div>
              </li>
            </ul>
          </section>
          <details v-if="result.to_buy.length" open>
            <summary><Icon name="fold" />{{ t.what_to_buy }}</summary>
            <ul><li v-for="line in result.to_buy">{{ line }}</li></ul>
          </details>
        </div>
        <div class="caveats">
          <details v-for="group in result.notes" :key="group.kind" :open="group.kind === 'readings' || (group.kind === 'figures' && group.entries.length > 1)" :class="group.kind">
            <summary><Icon name="fold" />{{ group.heading }}<span class="count">{{ group.entries.length }}</span></summary>
            <ul>
              <li v-for="note in group.entries">{{ note.text }}
                <button v-if="note.path" class="link" @click="act('show', { field: note.path })">{{ t.go_to }}</button>
              </li>
            </ul>
          </details>
        </div>
      </template>
    </section>`,
};
