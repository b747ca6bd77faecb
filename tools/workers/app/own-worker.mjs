import 'jinflate/worker';
