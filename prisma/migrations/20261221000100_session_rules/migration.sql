-- Logs and revisions are never rewritten.
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% is append-only', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "RunEntry" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "AuditEntry" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "DeviceRevision" FOR EACH ROW EXECUTE FUNCTION refuse_change();

ALTER TABLE "Membership" ADD CONSTRAINT vendors_have_a_company
  CHECK (("role" IN ('company_admin', 'tester')) = ("companyId" IS NOT NULL));

CREATE UNIQUE INDEX one_session_per_test_bed ON "Session" ("slotId", "testBed") WHERE "status" = 'confirmed';

-- Takes a free lane of the device in the slot. Locking the device queues rival transactions,
-- and the primary key of "Booking" refuses whatever a stale snapshot would let through.
CREATE FUNCTION book(session uuid, device uuid, slot uuid) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  lanes int;
  free int;
BEGIN
  SELECT "parallel" INTO lanes FROM "Device" WHERE "id" = device FOR NO KEY UPDATE;
  SELECT min(n) INTO free FROM generate_series(1, lanes) n
    WHERE NOT EXISTS (SELECT FROM "Booking" WHERE "deviceId" = device AND "slotId" = slot AND "lane" = n);
  IF free IS NULL OR (SELECT count(*) FROM "Booking" WHERE "deviceId" = device AND "slotId" = slot) >= lanes THEN
    RAISE EXCEPTION 'double booking of device %', device USING ERRCODE = 'unique_violation';
  END IF;
  INSERT INTO "Booking" ("deviceId", "slotId", "lane", "sessionId") VALUES (device, slot, free, session);
END $$;

CREATE FUNCTION rebook(session uuid) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM "Booking" WHERE "sessionId" = session;
  PERFORM book(s."id", s."deviceId", s."slotId") FROM (
    SELECT "id", "deviceId", "slotId" FROM "Session" JOIN "SessionDevice" ON "sessionId" = "id"
    WHERE "id" = session AND "status" = 'confirmed' AND "slotId" IS NOT NULL ORDER BY "deviceId"
  ) s;
END $$;

CREATE FUNCTION rebook_session() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM rebook(NEW."id");
  RETURN NULL;
END $$;

CREATE FUNCTION rebook_session_device() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM rebook(CASE TG_OP WHEN 'DELETE' THEN OLD."sessionId" ELSE NEW."sessionId" END);
  RETURN NULL;
END $$;

CREATE TRIGGER rebook AFTER UPDATE OF "status", "slotId" ON "Session" FOR EACH ROW EXECUTE FUNCTION rebook_session();
CREATE TRIGGER rebook AFTER INSERT OR DELETE OR UPDATE OF "deviceId" ON "SessionDevice"
  FOR EACH ROW EXECUTE FUNCTION rebook_session_device();
