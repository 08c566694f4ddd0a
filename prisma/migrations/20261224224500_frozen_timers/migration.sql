-- An approved session's report keeps the timers that it shows today.
UPDATE "Session" s SET "frozen" = s."frozen" || jsonb_build_object('timers', e."timers")
  FROM "Event" e WHERE e."id" = s."eventId" AND s."frozen" IS NOT NULL;
