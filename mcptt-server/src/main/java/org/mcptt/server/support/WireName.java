package org.mcptt.server.support;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the message in {@code cluster.proto} that a record is sent as. Members of other releases know the record by this
 * name, so the class may be renamed or moved, but this name, the names of its components and the constants of its enums
 * must not change.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface WireName {

    String value();
}
