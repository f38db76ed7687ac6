import { registerSerializer, serializers } from '../addon/workers/serializers';

/** The names that a job carries to its server, if there are any. */
export function serializerNames(): string[] | undefined {
  return serializers.size > 0 ? [...serializers.keys()] : undefined;
}

/**
 * A server stands between the two sides that know a class. For each name that it
 * lacks, it registers a serializer which passes the data on untouched.
 */
export function relaySerializers(names: string[] = []): void {
  for (const name of names) {
    if (serializers.has(name)) continue;
    class Relayed {
      data: unknown;
    }
    registerSerializer(name, {
      test: (value) => value instanceof Relayed,
      serialize: ({ data }: Relayed) => data,
      deserialize: (data) => Object.assign(new Relayed(), { data }),
    });
  }
}
