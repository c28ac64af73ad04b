package org.mcptt.server.store;

import java.sql.SQLException;
import java.util.Map;

/** How one kind of value lies in its tables. */
interface TableMapper<V> {
    Map<String, V> read(Sql sql) throws SQLException;

    void delete(Sql sql, String key) throws SQLException;

    void insert(Sql sql, String key, V value) throws SQLException;
}
