-- Publishing inserts thousands of sessions in one statement. Book them a device and slot at a time,
-- under the same lock and primary key as book(), rather than rebooking a session for each of its devices.
CREATE FUNCTION book_inserted() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  wanted record;
  lanes int;
  taken int[];
BEGIN
  FOR wanted IN
    SELECT "deviceId" AS device, "slotId" AS slot, array_agg("id") AS sessions
    FROM inserted JOIN "Session" ON "id" = "sessionId"
    WHERE "status" = 'confirmed' AND "slotId" IS NOT NULL GROUP BY 1, 2 ORDER BY 1
  LOOP
    SELECT "parallel" INTO lanes FROM "Device" WHERE "id" = wanted.device FOR NO KEY UPDATE;
    taken := ARRAY(SELECT "lane" FROM "Booking" WHERE "deviceId" = wanted.device AND "slotId" = wanted.slot);
    IF cardinality(taken) + cardinality(wanted.sessions) > lanes THEN
      RAISE EXCEPTION 'double booking of device %', wanted.device USING ERRCODE = 'unique_violation';
    END IF;
    INSERT INTO "Booking" ("deviceId", "slotId", "lane", "sessionId")
      SELECT wanted.device, wanted.slot, n, wanted.sessions[row_number() OVER ()]
      FROM generate_series(1, lanes) n WHERE n <> ALL (taken) LIMIT cardinality(wanted.sessions);
  END LOOP;
  RETURN NULL;
END $$;

-- Plan the loop once, and by index: the tables may be nearly empty when it starts.
ALTER FUNCTION book_inserted() SET plan_cache_mode = force_generic_plan SET enable_seqscan = off;

DROP TRIGGER rebook ON "SessionDevice";
CREATE TRIGGER rebook AFTER DELETE OR UPDATE OF "deviceId" ON "SessionDevice"
  FOR EACH ROW EXECUTE FUNCTION rebook_session_device();
CREATE TRIGGER book AFTER INSERT ON "SessionDevice" REFERENCING NEW TABLE AS inserted
  FOR EACH STATEMENT EXECUTE FUNCTION book_inserted();
