-- What was signed stays as it was signed.
CREATE TRIGGER frozen
  BEFORE UPDATE OF "kind", "subjectId", "revision", "hash", "replaces", "json", "jsonSha256", "pdf", "pdfSha256", "keyId" OR DELETE
  ON "Report" FOR EACH ROW EXECUTE FUNCTION refuse_change();
