function res = all(x, varargin)
% all - adds MATLAB's option 'all' to the built-in function

if nargin > 1 && ischar(varargin{1})
    res = builtin('all', x(:));
else
    res = builtin('all', x, varargin{:});
end
end
