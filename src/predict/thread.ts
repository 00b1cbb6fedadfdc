import { parentPort } from 'node:worker_threads';
import { analyse, type Order } from './analysis.ts';

parentPort?.on('message', (order: Order) => parentPort?.postMessage(analyse(order)));
