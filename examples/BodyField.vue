<script setup lang="ts">
import { MacrobridgeEditor } from "macrobridge/vue";

const text = defineModel<string>({ required: true });
</script>

<template>
  <MacrobridgeEditor v-model="text" name="body" aria-label="Body" endpoint="/macrobridge" />
</template>
