package org.mcptt.server.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Wraps a JDBC connection and caches its prepared statements. Only one thread may use it at a time. */
final class Sql implements AutoCloseable {
    /** An operation on the database. */
    interface Work {
        void on(Sql sql) throws SQLException;
    }

    /** Receives each row of a query's result. */
    interface Rows {
        void next(ResultSet row) throws SQLException;
    }

    private final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    /** The connection must be in auto-commit mode. */
    Sql(Connection connection) {
        this.connection = connection;
    }

    int update(String statement, @Nullable Object... values) throws SQLException {
        return bound(statement, values).executeUpdate();
    }

    void query(String statement, Rows rows, @Nullable Object... values) throws SQLException {
        try (ResultSet result = bound(statement, values).executeQuery()) {
            while (result.next()) {
                rows.next(result);
            }
        }
    }

    /** Runs all the operations in one transaction, and rolls it back if any fails. */
    void transaction(Collection<Work> all) throws SQLException {
        try {
            update("BEGIN IMMEDIATE");
            for (Work work : all) {
                work.on(this);
            }
            update("COMMIT");
        } catch (SQLException | RuntimeException e) {
            // The driver closes a statement that fails, and SQLite rolls some failures back by itself.
            try {
                closeStatements();
                update("ROLLBACK");
            } catch (SQLException noTransaction) {
                closeStatements();
                e.addSuppressed(noTransaction);
            }
            throw e;
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private void closeStatements() {
        for (PreparedStatement statement : prepared.values()) {
            try {
                statement.close();
            } catch (SQLException itsLastFailureAgain) {
                // Closing a statement reports its last failure again, but still frees it.
            }
        }
        prepared.clear();
    }

    private PreparedStatement bound(String text, @Nullable Object... values) throws SQLException {
        PreparedStatement statement = prepared.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            prepared.put(text, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }
}
