import { LinkTo } from '@ember/routing';
import PageHeading from 'dummy/components/page-heading';

<template>
  <div class="page">
    <PageHeading @title="No such page">
      Try the
      <LinkTo @route="index">map of flights</LinkTo>.
    </PageHeading>
  </div>
</template>
