package org.mcptt.server.config.users;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.input.Words;

/**
 * The columns of a users spreadsheet, apart from those that each stand for one right. A column's first name is its YAML
 * key, and the others are headings that are also accepted.
 */
enum Column {
    ID(Kind.TEXT, "id", "MCPTT ID", "MCPTT user ID", "MCPTT URI", "MCPTT identity", "user ID", "user", "URI"),
    NAME(Kind.TEXT, "name", "display name", "full name"),
    ENABLED(Kind.TEXT, "enabled", "active", "status"),
    PUBLIC_IDENTITIES(
            Kind.IDENTITIES,
            "public-identities",
            "public identity",
            "public user identity",
            "public user identities",
            "public ID",
            "public IDs",
            "IMPU",
            "IMPUs",
            "IMS identity",
            "SIP URI",
            "SIP address",
            "SIP identity"),
    ROLE(Kind.ROLES, "role", "roles"),
    ALLOW(Kind.RIGHTS, "allow", "rights", "permissions", "allowed", "extra rights"),
    DENY(Kind.RIGHTS, "deny", "denied"),
    MAY_CALL(Kind.RESTRICTION, "may-call", "can call", "allowed callees", "private call list"),
    MAY_BE_CALLED_BY(
            Kind.RESTRICTION, "may-be-called-by", "can be called by", "allowed callers", "incoming private call list"),
    EMERGENCY_RECIPIENTS(Kind.RESTRICTION, "emergency-recipients", "emergency recipient"),
    MAY_TRANSFER_TO(Kind.IDENTITIES, "may-transfer-to", "can transfer to", "transfer targets"),
    ALIASES(Kind.IDENTITIES, "aliases", "functional alias", "functional aliases"),
    DESIGNATED_DEVICE(Kind.TEXT, "designated-device"),
    PASSWORD(Kind.SECRET, "password", "SIP password", "digest password", "secret"),
    PASSWORD_HASH(Kind.SECRET, "password-hash", "password hashes", "HA1", "digest hash", "password HA1"),
    FLOOR_PRIORITY(Kind.TEXT, "floor-priority", "priority"),
    MAX_AUTHORIZATIONS(Kind.TEXT, "max-simultaneous-authorizations", "max simultaneous authorisations", "max devices"),
    ALWAYS(Kind.FORWARDING, "always", "forwarding always", "forward always", "always forward to"),
    NOT_REACHABLE(
            Kind.FORWARDING,
            "not-reachable",
            "forwarding not reachable",
            "forward not reachable",
            "forward when not reachable",
            "forward if not reachable"),
    NO_ANSWER(
            Kind.FORWARDING,
            "no-answer",
            "forwarding no answer",
            "forward no answer",
            "forward on no answer",
            "forward if no answer"),
    NO_ANSWER_AFTER(
            Kind.FORWARDING,
            "no-answer-after",
            "forwarding no answer after",
            "forward no answer after",
            "no answer timeout");

    /** The kind of value in a column's cells. */
    enum Kind {
        TEXT,
        SECRET,
        FORWARDING,
        IDENTITIES,
        RESTRICTION,
        ROLES,
        RIGHTS
    }

    private static final Map<String, Column> BY_NAME = new HashMap<>();

    static {
        for (Column column : values()) {
            column.names.forEach(name -> BY_NAME.putIfAbsent(Words.key(name), column));
        }
    }

    private final Kind kind;

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    private final List<String> names;

    Column(Kind kind, String... names) {
        this.kind = kind;
        this.names = List.of(names);
    }

    static Optional<Column> find(String heading) {
        return Optional.ofNullable(BY_NAME.get(Words.key(heading)));
    }

    Kind kind() {
        return kind;
    }

    String key() {
        return names.get(0);
    }

    List<String> names() {
        return names;
    }

    /** Returns whether the column holds a list. A list may be spread over several columns. */
    boolean isList() {
        return kind != Kind.TEXT && kind != Kind.SECRET && kind != Kind.FORWARDING;
    }
}
