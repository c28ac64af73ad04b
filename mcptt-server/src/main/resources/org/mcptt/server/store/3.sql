-- Version 3.

-- The CSeq number of the contact's last REGISTER, or 0.
ALTER TABLE registrations ADD COLUMN sequence INTEGER NOT NULL DEFAULT 0;
-- Whether the contact is only for another IMS service.
ALTER TABLE registrations ADD COLUMN other_service INTEGER NOT NULL DEFAULT 0;
-- The URI under which the contact registered, if that is not public_identity.
ALTER TABLE registrations ADD COLUMN target TEXT NOT NULL DEFAULT '';

-- These two describe the public identity, and are set only at position 0: the other identities of its implicit
-- registration set, one on each line, and whether the core offers the reg event for it.
ALTER TABLE registrations ADD COLUMN associated TEXT NOT NULL DEFAULT '';
ALTER TABLE registrations ADD COLUMN reg_event INTEGER NOT NULL DEFAULT 0;
