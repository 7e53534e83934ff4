function raises(identifier, call, words)
% raises - raises an error unless a call raises the given one, with these words in its message

try
    call();
catch problem
    assert(strcmp(problem.identifier, identifier), '%s raised %s: %s', ...
           func2str(call), problem.identifier, problem.message);
    assert(nargin < 3 || ~isempty(strfind(problem.message, words)), 'got: %s', problem.message);
    return
end
error('%s raised no error', func2str(call));
end
