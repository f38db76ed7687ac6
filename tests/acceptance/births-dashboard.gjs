import { array, hash } from '@ember/helper';
import { VectorDataView } from 'ember-vector-data-view';

<template>
  <VectorDataView
    @map={{@map}}
    @layer="layer"
    @measures={{hash
      rate=(hash formula="1000 * births / people" label="Birth rate" unit="‰")
    }}
    @kpi={{hash property="data" filter=(hash kpi="rate" year=2019)}}
    @style={{hash classify="quantile" across="year" nice=true}}
    @state={{@state}}
    @onStateChange={{@onStateChange}}
    as |births|
  >
    <births.KpiPicker @changeSince={{true}} />
    <births.Formula @of="avg" />
    <births.Formula @of="avg" @scope="all" @title="The whole country" />
    <births.Legend />
    <births.Histogram />
    <births.Series @xAxis="year" @range={{true}} />
    <births.Categories @property="state" @of="avg" />
    <births.Search @property="name" @detailProperty="state" />
    <births.AreaSelect />
    <births.Tooltip @items={{array (hash name="State" property="state")}} />
    <births.Table
      @items={{array
        (hash name="Rate" property="kpi_value")
        (hash name="Births" property="data" filter=(hash kpi="births"))
      }}
    />
  </VectorDataView>
</template>
