/** Whether a property of the source goes into the derived class. */
export type Keeps = (property: string | symbol) => boolean;
