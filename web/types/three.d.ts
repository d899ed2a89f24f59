/**
 * Lets a `GLTFLoader` read a model from `texnodal model --target tnx`: `loader.register(tnxPlugin(renderer))`.
 * @param {THREE.WebGPURenderer} renderer
 * @returns {(parser: GLTFParser) => GLTFLoaderPlugin}
 */
export function tnxPlugin(renderer: THREE.WebGPURenderer): (parser: GLTFParser) => GLTFLoaderPlugin;
/**
 * Loads a `.tnx` file as a texture in the best format that the renderer's device has.
 * @extends {THREE.Loader<THREE.ExternalTexture>}
 */
export class TnxLoader extends THREE.Loader<THREE.ExternalTexture, string> {
    /**
     * @param {THREE.WebGPURenderer} renderer Only this one can draw the textures.
     * @param {THREE.LoadingManager} [manager]
     */
    constructor(renderer: THREE.WebGPURenderer, manager?: THREE.LoadingManager);
    /**
     * @param {string} url
     * @param {(texture: THREE.ExternalTexture) => void} [onLoad]
     * @param {(event: ProgressEvent) => void} [onProgress]
     * @param {(error: unknown) => void} [onError] By default an error goes to the console.
     * @returns {void}
     */
    load(url: string, onLoad?: (texture: THREE.ExternalTexture) => void, onProgress?: (event: ProgressEvent) => void, onError?: (error: unknown) => void): void;
    /**
     * The same from a file's content.
     * @param {ArrayBuffer | ArrayBufferView} content
     * @returns {Promise<THREE.ExternalTexture>}
     */
    parse(content: ArrayBuffer | ArrayBufferView): Promise<THREE.ExternalTexture>;
    #private;
}
export type TnxFile = import("./file.js").TnxFile;
export type GLTFParser = import("three/examples/jsm/loaders/GLTFLoader.js").GLTFParser;
export type GLTFLoaderPlugin = import("three/examples/jsm/loaders/GLTFLoader.js").GLTFLoaderPlugin;
import * as THREE from 'three/webgpu';
