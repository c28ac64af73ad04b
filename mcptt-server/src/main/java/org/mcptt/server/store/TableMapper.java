package org.mcptt.server.store;

import java.sql.SQLException;
import java.util.Map;

/** Maps one type of value to and from the rows of its SQL tables. */
interface TableMapper<V> {
    Map<String, V> read(Sql sql) throws SQLException;

    void delete(Sql sql, String key) throws SQLException;

    void insert(Sql sql, String key, V value) throws SQLException;
}
