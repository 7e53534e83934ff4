function res = any(x, varargin)
% any - adds MATLAB's option 'all' to the built-in function

if nargin > 1 && ischar(varargin{1})
    res = builtin('any', x(:));
else
    res = builtin('any', x, varargin{:});
end
end
