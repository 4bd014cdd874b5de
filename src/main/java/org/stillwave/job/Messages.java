package org.stillwave.job;

import java.util.List;

/**
 * A service by which a package that builds on this one names the records that its stages send, so
 * that Kryo knows them on every executor.
 */
public interface Messages {
  /** The work and results of its stages. The records and enums in them are found from these. */
  List<Class<?>> types();
}
