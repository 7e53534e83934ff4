function removeArrayMethods()
% removeArrayMethods - deletes the files that declareArrays has written

confirm_recursive_rmdir(false, 'local');
[~] = rmdir(getappdata(0, 'arrayMethods'), 's');
end
