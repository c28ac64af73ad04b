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

/** Checks the schema version of a store, and migrates it with one SQL script for each version. */
final class Schema {
    static final int VERSION = 3;

    /** Marks an SQLite file as this server's store. It is "MCPT" in ASCII. */
    private static final int APPLICATION_ID = 0x4d435054;

    private Schema() {}

    /**
     * Returns the schema version, which is 0 for an empty database. Throws {@link StoreException} if this server cannot
     * use the database.
     */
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

    /** Runs all migrations in one transaction, so that a crash leaves the old version intact. */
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
