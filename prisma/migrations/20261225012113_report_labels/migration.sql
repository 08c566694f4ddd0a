-- AlterTable
ALTER TABLE "Report" ADD COLUMN     "labels" JSONB NOT NULL DEFAULT '{}';

-- What a signed record shows that can change while its results stay. jsonb cannot hold a NUL.
CREATE FUNCTION report_labels(record bytea) RETURNS jsonb LANGUAGE sql IMMUTABLE AS $$
  SELECT jsonb_build_object(
    'event', (report->'event') - 'timers',
    'devices', (
      SELECT coalesce(jsonb_agg(DISTINCT jsonb_build_object('id', d->'id', 'name', d->'name', 'company', d->'company')), '[]')
      FROM jsonb_path_query(report, 'strict $.**{1 to 4} ? (exists(@.id) && exists(@.role) && exists(@.company))') d),
    'sessions', (
      SELECT coalesce(jsonb_agg(DISTINCT (SELECT jsonb_object_agg(key, value) FROM jsonb_each(s) WHERE key IN ('id', 'startsAt', 'testBed'))), '[]')
      FROM jsonb_path_query(report, 'strict $.**{1 to 2} ? (exists(@.id) && exists(@.startsAt))') s))
  FROM (SELECT replace(convert_from(record, 'UTF8'), '\u0000', '\u0020')::jsonb->'report' AS report OFFSET 0) parsed
$$;

CREATE FUNCTION label_report() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."labels" := report_labels(NEW."json");
  RETURN NEW;
END
$$;

CREATE TRIGGER labelled BEFORE INSERT ON "Report" FOR EACH ROW EXECUTE FUNCTION label_report();

UPDATE "Report" SET "labels" = report_labels("json");

-- Until now an event's report outlived the annulment or correction of a session in it.
UPDATE "Report" r SET "revocationReason" = 'The organiser annulled results that it shows.'
  WHERE r."subjectId" = r."eventId" AND NOT r."replaced" AND r."revocationReason" IS NULL AND EXISTS (
    SELECT FROM unnest(r."sessionIds", r."sessionVersions") shown(id, version) JOIN "Session" s ON s."id" = shown.id
    WHERE s."review" = 'annulled' AND shown.version <> -1);

UPDATE "Report" r SET "replaced" = true
  WHERE r."subjectId" = r."eventId" AND NOT r."replaced" AND r."revocationReason" IS NULL AND EXISTS (
    SELECT FROM unnest(r."sessionIds", r."sessionVersions") shown(id, version) JOIN "Session" s ON s."id" = shown.id
    WHERE s."review" IN ('approved', 'upheld') AND shown.version <> s."version");
