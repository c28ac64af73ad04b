package org.mcptt.server.store;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;

/** Stores when each key of the replicated table {@code kind} was last changed, for last-writer-wins merging. */
record TimestampTableMapper(String kind) implements TableMapper<Long> {

    @Override
    public Map<String, Long> read(Sql sql) throws SQLException {
        Map<String, Long> all = new HashMap<>();
        sql.query(
                "SELECT key, stamp FROM stamps WHERE kind = ?",
                row -> all.put(row.getString("key"), row.getLong("stamp")),
                kind);
        return all;
    }

    @Override
    public void delete(Sql sql, String key) throws SQLException {
        sql.update("DELETE FROM stamps WHERE kind = ? AND key = ?", kind, key);
    }

    @Override
    public void insert(Sql sql, String key, Long stamp) throws SQLException {
        sql.update("INSERT INTO stamps VALUES (?,?,?)", kind, key, stamp);
    }
}
