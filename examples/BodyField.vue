<script setup lang="ts">
import { defineEditorElement } from "macrobridge/editor";

defineEditorElement();
const text = defineModel<string>({ required: true });
</script>

<template>
  <macrobridge-editor v-model="text" name="body" endpoint="/macrobridge" />
</template>
