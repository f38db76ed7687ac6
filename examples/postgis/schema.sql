-- Safe to run again: tables that exist keep their rows.
CREATE EXTENSION IF NOT EXISTS postgis;
CREATE SCHEMA IF NOT EXISTS example;

CREATE TABLE IF NOT EXISTS example.districts AS
SELECT format('D%s-%s', i, j) AS id, geom
FROM ST_HexagonGrid(12000, ST_MakeEnvelope(0, 5700000, 600000, 6100000, 3857));

CREATE UNIQUE INDEX IF NOT EXISTS districts_key ON example.districts (id);
CREATE INDEX IF NOT EXISTS districts_geom ON example.districts USING gist (geom);

-- Invented figures. A KPI is a row and not a column, so a query can take its name as a parameter.
CREATE TABLE IF NOT EXISTS example.sales AS
SELECT id AS district, year::text, kpi,
  round(typical * (2 + sin(ST_XMin(geom) / 90000 + year) * cos(ST_YMin(geom) / 70000) + random() / 2)) AS value
FROM example.districts,
  generate_series(2020, 2024) AS year,
  (VALUES ('sold', 500), ('returned', 20)) AS kpis (kpi, typical)
WHERE random() > 0.03;

CREATE UNIQUE INDEX IF NOT EXISTS sales_key ON example.sales (year, kpi, district);
