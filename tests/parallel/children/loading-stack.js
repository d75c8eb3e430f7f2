const { stack } = new Error();

export default () => ({ ended: 'done', result: stack });
