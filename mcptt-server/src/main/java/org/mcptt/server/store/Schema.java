package org.mcptt.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** The store's version, and the scripts that lead from each to the next. */
final class Schema {
    static final int VERSION = 2;

    /** "MCPT". */
    private static final int APPLICATION_ID = 0x4d435054;

    private Schema() {}

    /** Throws {@link StoreException} unless this program can use the database. An empty one is of version 0. */
    static int versionOf(Connection database, Path file) throws SQLException {
        int version = number(database, "PRAGMA user_version");
        boolean empty = version == 0 && number(database, "SELECT count(*) FROM sqlite_schema") == 0;
        if (!empty && number(database, "PRAGMA application_id") != APPLICATION_ID) {
            throw new StoreException(file + " is not a store of this server");
        }
        if (version > VERSION) {
            throw new StoreException(file + " is of store version " + version
                    + ", from a newer server; this one knows versions up to " + VERSION);
        }
        return version;
    }

    /** All steps are one transaction, so a crash leaves the old version whole. */
    static void migrate(Connection database, int from, List<String> scripts) throws SQLException {
        try (Statement statement = database.createStatement()) {
            for (int version = from + 1; version <= scripts.size(); version++) {
                statement.executeUpdate(scripts.get(version - 1));
                statement.executeUpdate(
                        "PRAGMA application_id = " + APPLICATION_ID + "; PRAGMA user_version = " + version);
            }
            database.commit();
        } catch (SQLException e) {
            database.rollback();
            throw e;
        }
    }

    static List<String> scripts() throws IOException {
        List<String> scripts = new ArrayList<>();
        for (int version = 1; version <= VERSION; version++) {
            try (InputStream script = requireNonNull(Schema.class.getResourceAsStream(version + ".sql"))) {
                scripts.add(new String(script.readAllBytes(), UTF_8));
            }
        }
        return scripts;
    }

    private static int number(Connection database, String query) throws SQLException {
        try (Statement statement = database.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            return row.getInt(1);
        }
    }
}
