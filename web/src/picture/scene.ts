// The types of internal/draw/scene, which documents each field.

/** Coordinates: a plain array, or base64 of little-endian float64s as Go sends them. */
export type Floats = number[] | string;

export type Color =
  | "paper"
  | "ink"
  | "muted"
  | "faint"
  | "grid"
  | "blue"
  | "orange"
  | "green"
  | "purple"
  | "gold"
  | "sky"
  | "brown";

export interface Axis {
  label?: string;
  min: number;
  max: number;
  scale?: "log" | "angle" | "whole" | "none";
}

export interface Item {
  kind: "region" | "tiles" | "lines" | "markers" | "labels" | "nodes" | "field" | "mesh";
  paths: Floats[] | null;
  color: Color;
  opacity?: number;
  width?: number;
  dash?: "dashed" | "dotted" | "dashdot";
  arrow?: "end" | "midway";
  size?: number;
  shape?: "ring" | "square" | "diamond" | "triangle" | "cross";
  hollow?: boolean;
  texts?: string[];
  anchor?: "above" | "below" | "left" | "right" | "beside";
  math?: boolean;
  backed?: boolean;
  room?: number;
  legend?: string;
  simulated?: boolean;
  ids?: string[];
}

export interface Scene {
  title?: string;
  description: string;
  axes: Axis[];
  aspect?: number;
  bare?: boolean;
  items: Item[] | null;
  notes?: string[];
}

/** The least and greatest x, then y. */
export type Extent = [number, number, number, number];

export interface Camera {
  window?: Extent;
  turn?: number;
  tilt?: number;
  zoom?: number;
}

export interface Viewport {
  width: number;
  height: number;
  camera: Camera;
  dark?: boolean;
  selected?: string;
  thumbnail?: boolean;
  titled?: boolean;
}

/** Where a layout put the plot: its rectangle in pixels, and the window of data that fills it. */
export interface Frame {
  left: number;
  top: number;
  right: number;
  bottom: number;
  window: Extent;
}

export function unpack(floats: Floats): ArrayLike<number> {
  if (typeof floats !== "string") return floats;
  return new Float64Array(Uint8Array.from(atob(floats), (c) => c.charCodeAt(0)).buffer);
}
